package dev.teleopd.testing;

import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/** Pictures as their files hold them. */
public final class Pictures {
    private Pictures() {}

    public static byte[] encode(String extension, Mat picture) {
        MatOfByte bytes = new MatOfByte();
        Imgcodecs.imencode(extension, picture, bytes);
        return bytes.toArray();
    }
}
