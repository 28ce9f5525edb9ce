package dev.teleopd.camera;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** Decodes JPEG, PNG and the like into a picture that it owns. */
final class PictureDecoder implements AutoCloseable {
    private Mat picture = new Mat();

    /** Empty for a damaged picture. The result is valid until the next call. */
    Optional<Mat> decode(ByteBuffer encoded) {
        if (!PictureSize.isSane(encoded)) {
            return Optional.empty();
        }
        Mat bytes = new Mat(1, encoded.remaining(), CvType.CV_8UC1);
        try {
            bytes.put(0, 0, encoded.array(), encoded.arrayOffset() + encoded.position(), encoded.remaining());
            picture.release();
            picture = Imgcodecs.imdecode(bytes, Imgcodecs.IMREAD_COLOR);
            return picture.empty() ? Optional.empty() : Optional.of(picture);
        } catch (CvException e) {
            return Optional.empty();
        } finally {
            bytes.release();
        }
    }

    @Override
    public void close() {
        picture.release();
    }
}
