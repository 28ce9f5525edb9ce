package dev.teleopd.hardware.camera;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/** Cutting a stream into pictures, and reading their size. The decoding is OpenCV's. */
public final class MjpegFuzz {
    private MjpegFuzz() {}

    public static List<byte[]> seeds() {
        String picture = "ffd8ffe10006ffd8ffd9ffc0000b080010001001011100ffda0008010100003f0012ff0034ffd056ffd9";
        return List.of(HexFormat.of().parseHex("2d2d620d0a0d0a" + picture + "0d0a" + picture));
    }

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        PictureSize.isWithinLimit(ByteBuffer.wrap(data));
        JpegStream stream = new JpegStream(new ByteArrayInputStream(data));
        try {
            while (true) {
                ByteBuffer picture = stream.next();
                if (picture.getChar(0) != 0xFFD8 || picture.getChar(picture.limit() - 2) != 0xFFD9) {
                    throw new AssertionError("no whole picture");
                }
                PictureSize.isWithinLimit(picture);
            }
        } catch (EOFException end) {
            // Every input ends so.
        }
    }
}
