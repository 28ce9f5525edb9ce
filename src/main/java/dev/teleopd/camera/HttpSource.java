package dev.teleopd.camera;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.Text;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Base64;

/** An MJPEG stream over HTTP. A user and password in the address are sent as basic authentication. */
final class HttpSource implements FrameSource {
    private static final int TIMEOUT_MILLIS = 3000;
    /** A stream that outruns us for ever still gets a picture through. */
    private static final int MOST_SKIPPED = 60;

    private final HttpURLConnection connection;
    private final JpegStream stream;

    HttpSource(URI address) throws IOException {
        connection = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        connection.setInstanceFollowRedirects(false);
        if (address.getUserInfo() != null) {
            connection.setRequestProperty(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(address.getUserInfo().getBytes(UTF_8)));
        }
        try {
            if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("it answers HTTP " + connection.getResponseCode());
            }
            stream = new JpegStream(connection.getInputStream());
        } catch (IOException e) {
            connection.disconnect();
            // Only the host is named: the rest of the address may hold a secret, and operators see this text.
            throw new IOException("cannot open the stream of " + address.getHost() + ": " + Text.reason(e), e);
        }
    }

    @Override
    public Picture read() throws IOException {
        ByteBuffer jpeg = stream.next();
        for (int skipped = 0; skipped < MOST_SKIPPED && stream.isBehind(); skipped++) {
            jpeg = stream.next();
        }
        return new Picture.Jpeg(jpeg);
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
