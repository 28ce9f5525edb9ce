package dev.teleopd.hardware.camera;

import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Turns the pixels of ROS images into a BGR picture that it owns, and that is valid until the next call. */
public final class RosImageDecoder implements AutoCloseable {
    private static final int MAX_SIDE_PIXELS = 8192;
    /** Depth is shown from black at the camera to white at this distance. */
    private static final double WHITE_METRES = 4;

    private static final int NO_CONVERSION = -1;
    private static final Map<String, Encoding> ENCODINGS = encodings();

    /** {@code step} is the bytes from one row to the next; some publishers leave it at zero. */
    public record Layout(String encoding, int width, int height, int step, boolean bigEndian) {}

    /** {@code scale} brings a value to 0..255; {@code toBgr} is OpenCV's code of the conversion that follows. */
    private record Encoding(int type, double scale, int toBgr) {
        Encoding(int type, int toBgr) {
            this(type, CvType.depth(type) == CvType.CV_16U ? 1 / 257.0 : 1, toBgr);
        }

        /** A plane of luma, then half as many rows of colour. */
        boolean isPlanar() {
            return toBgr == Imgproc.COLOR_YUV2BGR_NV12 || toBgr == Imgproc.COLOR_YUV2BGR_NV21;
        }
    }

    private final PictureDecoder decompressor = new PictureDecoder();
    private final Mat scaled = new Mat();
    private final Mat picture = new Mat();
    private ByteBuffer rows = ByteBuffer.allocateDirect(0);

    public Mat compressed(String format, ByteBuffer data) throws BadMessageException {
        Mat decoded = decompressor
                .decode(data)
                .orElseThrow(() -> new BadMessageException(
                        "a picture in the format " + Text.quote(format) + " cannot be decoded; publish JPEG or PNG"));
        // image_transport names the order of the colours that it gave to OpenCV's encoder.
        if (format.contains("compressed rgb")) {
            Imgproc.cvtColor(decoded, decoded, Imgproc.COLOR_RGB2BGR);
        }
        return decoded;
    }

    public Mat raw(Layout layout, ByteBuffer data) throws BadMessageException {
        Encoding encoding = ENCODINGS.get(layout.encoding().toLowerCase(Locale.ROOT));
        if (encoding == null) {
            throw new BadMessageException(
                    "the encoding " + Text.quote(layout.encoding()) + " is not supported; publish rgb8");
        }
        Mat packed = pack(layout, encoding, data);
        try {
            Mat bytes = packed;
            if (packed.depth() != CvType.CV_8U) {
                packed.convertTo(scaled, CvType.CV_8U, encoding.scale());
                bytes = scaled;
            }
            if (encoding.toBgr() == NO_CONVERSION) {
                bytes.copyTo(picture);
            } else {
                Imgproc.cvtColor(bytes, picture, encoding.toBgr());
            }
            return picture;
        } catch (CvException e) {
            throw new BadMessageException(
                    "a picture in " + layout.encoding() + " cannot be " + layout.width() + "x" + layout.height());
        } finally {
            packed.release();
        }
    }

    @Override
    public void close() {
        decompressor.close();
        scaled.release();
        picture.release();
    }

    /** The rows without their padding, in this machine's byte order. */
    private Mat pack(Layout layout, Encoding encoding, ByteBuffer data) throws BadMessageException {
        if (Math.min(layout.width(), layout.height()) < 1
                || Math.max(layout.width(), layout.height()) > MAX_SIDE_PIXELS) {
            throw new BadMessageException("a picture's sides must be 1 to " + MAX_SIDE_PIXELS + " pixels");
        }
        int count = encoding.isPlanar() ? layout.height() * 3 / 2 : layout.height();
        int length = layout.width() * CvType.ELEM_SIZE(encoding.type());
        // A step that cannot be true is common in pictures that are put together by hand.
        int step = layout.step() < length ? length : layout.step();
        if ((long) step * (count - 1) + length > data.remaining()) {
            throw new BadMessageException(data.remaining() + " bytes are too few for " + layout.width() + "x"
                    + layout.height() + " in " + layout.encoding());
        }
        if (rows.capacity() < count * length) {
            rows = ByteBuffer.allocateDirect(count * length).order(ByteOrder.nativeOrder());
        }
        for (int row = 0; row < count; row++) {
            ByteBuffer from = data.slice(row * step, length)
                    .order(layout.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            ByteBuffer to = rows.slice(row * length, length).order(ByteOrder.nativeOrder());
            switch (CvType.depth(encoding.type())) {
                case CvType.CV_16U -> to.asShortBuffer().put(from.asShortBuffer());
                case CvType.CV_32F -> to.asFloatBuffer().put(from.asFloatBuffer());
                default -> to.put(from);
            }
        }
        return new Mat(count, layout.width(), encoding.type(), rows);
    }

    private static Map<String, Encoding> encodings() {
        Map<String, Encoding> all = new HashMap<>();
        Map.of("8", CvType.CV_8U, "16", CvType.CV_16U).forEach((bits, depth) -> {
            all.put("rgb" + bits, new Encoding(CvType.makeType(depth, 3), Imgproc.COLOR_RGB2BGR));
            all.put("bgr" + bits, new Encoding(CvType.makeType(depth, 3), NO_CONVERSION));
            all.put("rgba" + bits, new Encoding(CvType.makeType(depth, 4), Imgproc.COLOR_RGBA2BGR));
            all.put("bgra" + bits, new Encoding(CvType.makeType(depth, 4), Imgproc.COLOR_BGRA2BGR));
            all.put("mono" + bits, new Encoding(depth, Imgproc.COLOR_GRAY2BGR));
            all.put("bayer_rggb" + bits, new Encoding(depth, Imgproc.COLOR_BayerRGGB2BGR));
            all.put("bayer_bggr" + bits, new Encoding(depth, Imgproc.COLOR_BayerBGGR2BGR));
            all.put("bayer_gbrg" + bits, new Encoding(depth, Imgproc.COLOR_BayerGBRG2BGR));
            all.put("bayer_grbg" + bits, new Encoding(depth, Imgproc.COLOR_BayerGRBG2BGR));
        });
        all.put("8uc1", new Encoding(CvType.CV_8UC1, Imgproc.COLOR_GRAY2BGR));
        all.put("8uc3", new Encoding(CvType.CV_8UC3, NO_CONVERSION));
        all.put("8uc4", new Encoding(CvType.CV_8UC4, Imgproc.COLOR_BGRA2BGR));
        List.of("yuv422", "uyvy")
                .forEach(name -> all.put(name, new Encoding(CvType.CV_8UC2, Imgproc.COLOR_YUV2BGR_UYVY)));
        List.of("yuv422_yuy2", "yuyv")
                .forEach(name -> all.put(name, new Encoding(CvType.CV_8UC2, Imgproc.COLOR_YUV2BGR_YUY2)));
        all.put("nv12", new Encoding(CvType.CV_8UC1, Imgproc.COLOR_YUV2BGR_NV12));
        all.put("nv21", new Encoding(CvType.CV_8UC1, Imgproc.COLOR_YUV2BGR_NV21));
        // Depth, in millimetres and in metres.
        all.put("16uc1", new Encoding(CvType.CV_16UC1, 0.255 / WHITE_METRES, Imgproc.COLOR_GRAY2BGR));
        all.put("32fc1", new Encoding(CvType.CV_32FC1, 255 / WHITE_METRES, Imgproc.COLOR_GRAY2BGR));
        return Map.copyOf(all);
    }
}
