package dev.teleopd.hardware.camera;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A picture, or an MJPEG file played in a loop at the camera's rate. */
public final class FileSource implements FrameSource {
    /** A file may appear later, so one that is absent is no mistake if it is spelt like a picture. */
    public static final SourceType TYPE = new SourceType(
            "an existing picture or .mjpeg file",
            "FILE.png",
            "(?!https?://)(?-s:.*)\\.(m?jpe?g|png|bmp|webp|tiff?)",
            settings -> new Spec(path(settings.source())),
            Map.of());

    private static final int MAX_STILL_BYTES = 64 << 20;

    private final Path file;
    private final LoopPacer pacer;
    private final PictureDecoder decoder = new PictureDecoder();
    private final @Nullable Mat still;
    private InputStream input = InputStream.nullInputStream();
    private JpegStream video = new JpegStream(input);

    public record Spec(Path file) implements SourceSpec {
        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) throws IOException {
            return new FileSource(file, camera.fps());
        }
    }

    /** Refuses an address, which must not be taken for a path. */
    public static Path path(ConfigValue source) {
        if (source.lowerCase().matches("(?s)[a-z][a-z0-9+.-]*://.*")) {
            throw source.error("is " + Text.quote(source.asText())
                    + ", but of addresses only http:// and https:// are supported; give the camera's MJPEG stream");
        }
        if (source.isAddress()) {
            throw source.mustBe("an address that begins with http:// or https://, or a file");
        }
        return source.asPath();
    }

    private FileSource(Path file, double fps) throws IOException {
        this.file = file;
        this.pacer = new LoopPacer(1 / fps);
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no file " + file);
        }
        boolean isVideo = file.toString().toLowerCase(Locale.ROOT).matches(".*\\.mjpe?g");
        try (InputStream stream = Files.newInputStream(file)) {
            this.still = isVideo ? null : decode(ByteBuffer.wrap(stream.readNBytes(MAX_STILL_BYTES)));
        }
    }

    @Override
    public Picture read() throws IOException, InterruptedException {
        FrameSource.await(pacer);
        if (still != null) {
            return new Picture.Bgr(still);
        }
        try {
            return new Picture.Jpeg(video.next());
        } catch (EOFException end) {
            input.close();
            input = Files.newInputStream(file);
            video = new JpegStream(input);
        }
        try {
            return new Picture.Jpeg(video.next());
        } catch (EOFException e) {
            throw new IOException(file.getFileName() + " holds no JPEG picture", e);
        }
    }

    @Override
    public void close() {
        decoder.close();
        try {
            input.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Mat decode(ByteBuffer bytes) throws IOException {
        return decoder.decodeStill(bytes)
                .orElseThrow(() -> new IOException(file.getFileName() + " is not a picture or an .mjpeg film"));
    }
}
