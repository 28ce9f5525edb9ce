package dev.teleopd.hardware.camera;

import dev.teleopd.support.LoopPacer;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;

/** A picture, or an MJPEG file played in a loop at the camera's rate. */
final class FileSource implements FrameSource {
    private static final int MAX_STILL_BYTES = 64 << 20;

    private final Path file;
    private final LoopPacer pacer;
    private final PictureDecoder decoder = new PictureDecoder();
    private final @Nullable Mat still;
    private InputStream input = InputStream.nullInputStream();
    private JpegStream film = new JpegStream(input);

    FileSource(Path file, double fps) throws IOException {
        this.file = file;
        this.pacer = new LoopPacer(1 / fps);
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no file " + file);
        }
        boolean isFilm = file.toString().toLowerCase(Locale.ROOT).matches(".*\\.mjpe?g");
        try (InputStream stream = Files.newInputStream(file)) {
            this.still = isFilm ? null : decode(ByteBuffer.wrap(stream.readNBytes(MAX_STILL_BYTES)));
        }
    }

    @Override
    public Picture read() throws IOException, InterruptedException {
        FrameSource.await(pacer);
        if (still != null) {
            return new Picture.Bgr(still);
        }
        try {
            return new Picture.Jpeg(film.next());
        } catch (EOFException end) {
            input.close();
            input = Files.newInputStream(file);
            film = new JpegStream(input);
        }
        try {
            return new Picture.Jpeg(film.next());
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
