package dev.teleopd.hardware.camera;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/** Decodes JPEG, PNG and the like into a picture that it owns. */
final class PictureDecoder implements AutoCloseable {
    private Mat picture = new Mat();

    /**
     * A frame of a stream: empty unless it is a whole JPEG or PNG, the formats whose size is checked. As in {@link JpegDecoder},
     * an orientation tag does not count. The result is valid until the next call.
     */
    Optional<Mat> decode(ByteBuffer encoded) {
        return PictureSize.isJpeg(encoded) || PictureSize.isPng(encoded)
                ? decode(encoded, Imgcodecs.IMREAD_COLOR | Imgcodecs.IMREAD_IGNORE_ORIENTATION)
                : Optional.empty();
    }

    /** A file that the settings name: in any format, and upright. */
    Optional<Mat> decodeStill(ByteBuffer encoded) {
        return decode(encoded, Imgcodecs.IMREAD_COLOR);
    }

    @Override
    public void close() {
        picture.release();
    }

    private Optional<Mat> decode(ByteBuffer encoded, int flags) {
        // OpenCV reports success for a JPEG that breaks off.
        if (!PictureSize.isWithinLimit(encoded) || (PictureSize.isJpeg(encoded) && JpegStream.isTruncated(encoded))) {
            return Optional.empty();
        }
        Mat bytes = new Mat(1, encoded.remaining(), CvType.CV_8UC1);
        try {
            bytes.put(0, 0, encoded.array(), encoded.arrayOffset() + encoded.position(), encoded.remaining());
            picture.release();
            picture = Imgcodecs.imdecode(bytes, flags);
            return picture.empty() ? Optional.empty() : Optional.of(picture);
        } catch (CvException e) {
            return Optional.empty();
        } finally {
            bytes.release();
        }
    }
}
