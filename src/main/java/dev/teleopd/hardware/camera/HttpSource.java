package dev.teleopd.hardware.camera;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Secrets;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Pattern;

/** An MJPEG stream over HTTP. A user and password in the address are sent as basic authentication. */
public final class HttpSource implements FrameSource {
    public static final SourceType TYPE = new SourceType(
            "an http:// stream", "http://HOST:PORT/stream", "https?://.*", HttpSource::readAddress, Map.of());

    private static final int TIMEOUT_MILLIS = 3000;
    /** A stream that outruns us for ever still gets a picture through. */
    private static final int MAX_SKIPPED_FRAMES = 60;

    private final HttpURLConnection connection;
    private final JpegStream stream;

    /** {@link URI} tells neither the host nor the user if the host has an underscore. */
    public record Spec(URI address) implements SourceSpec {
        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) throws IOException {
            return new HttpSource(address);
        }

        @Override
        public String toString() {
            return Secrets.hideInValue(address.toString());
        }
    }

    private static Spec readAddress(SourceSettings settings) {
        return new Spec(StreamAddress.parse(settings.source().asText())
                .orElseThrow(() -> settings.source().mustBe("a valid address, such as http://camera:8080/stream")));
    }

    /** All that is special in the address's user and password is escaped. */
    private HttpSource(URI address) throws IOException {
        String authority = address.getRawAuthority();
        String user = authority.substring(0, authority.lastIndexOf('@') + 1);
        URL url = URI.create(address.toString().replaceFirst(Pattern.quote(user), ""))
                .toURL();
        connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        if (!user.isEmpty()) {
            connection.setRequestProperty("Authorization", basic(user.substring(0, user.length() - 1)));
        }
        try {
            int status = connection.getResponseCode();
            if (status != HttpURLConnection.HTTP_OK) {
                throw new IOException(status < 0 ? "it does not answer in HTTP" : "it answers HTTP " + status);
            }
            stream = new JpegStream(connection.getInputStream());
        } catch (IOException e) {
            connection.disconnect();
            throw new IOException(failure(url, e));
        }
    }

    /** An escape stands for its byte, whatever the camera's character set is. */
    private static String basic(String escaped) {
        String bytes = URLDecoder.decode(escaped.contains(":") ? escaped : escaped + ":", ISO_8859_1);
        return "Basic " + Base64.getEncoder().encodeToString(bytes.getBytes(ISO_8859_1));
    }

    /** At most the host is named: the rest of the address may hold a secret, and operators see this text. */
    private static String failure(URL url, IOException error) {
        if (url.getFile().contains("@")) {
            // What was taken for the host may be a part of the password.
            String host = "(?i)\\b" + Pattern.quote(url.getHost()) + "\\b";
            return "cannot open the stream: " + Text.reason(error).replaceAll(host, "***")
                    + "; in a password, write / as %2F and ? as %3F";
        }
        return "cannot open the stream of " + url.getHost() + ": " + Text.reason(error);
    }

    @Override
    public Picture read() throws IOException {
        ByteBuffer jpeg = stream.next();
        for (int skipped = 0; skipped < MAX_SKIPPED_FRAMES && stream.isBehind(); skipped++) {
            jpeg = stream.next();
        }
        return new Picture.Jpeg(jpeg);
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
