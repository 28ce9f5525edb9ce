package dev.teleopd.hardware.camera;

import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Writes on pictures, in OpenCV's built-in font, which needs nothing installed and knows only ASCII. */
public final class TextOverlay {
    private static final int FONT = Imgproc.FONT_HERSHEY_SIMPLEX;

    private TextOverlay() {}

    /** Small, at the bottom right, and legible on any background. */
    public static void corner(Mat picture, String text) {
        double scale = picture.cols() / 1500.0;
        Size size = Imgproc.getTextSize(text, FONT, scale, 1, null);
        Point origin = new Point(picture.cols() - size.width - size.height, picture.rows() - size.height);
        Imgproc.putText(picture, text, origin, FONT, scale, Scalar.all(30), 3, Imgproc.LINE_AA);
        Imgproc.putText(picture, text, origin, FONT, scale, Scalar.all(240), 1, Imgproc.LINE_AA);
    }

    /** Centred, at a fraction of the height; {@code size} 1 suits a line of forty letters. A longer text shrinks. */
    static void centred(Mat picture, String text, double heightFraction, double size, Scalar colour) {
        double fitting = 0.94 * picture.cols() / Imgproc.getTextSize(text, FONT, 1, 1, null).width;
        double scale = Math.min(size * picture.cols() / 900, fitting);
        int thickness = (int) Math.max(1, Math.round(2 * scale));
        double width = Imgproc.getTextSize(text, FONT, scale, thickness, null).width;
        Point origin = new Point((picture.cols() - width) / 2, heightFraction * picture.rows());
        Imgproc.putText(picture, text, origin, FONT, scale, colour, thickness, Imgproc.LINE_AA);
    }
}
