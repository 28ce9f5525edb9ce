package dev.teleopd.hardware.camera;

import java.nio.ByteBuffer;

/** Reads the size that a JPEG or a PNG claims. OpenCV allocates on that word alone, up to three gigabytes. */
final class PictureSize {
    private static final long MAX_PIXELS = 8192L * 8192;
    private static final int PNG = 0x89504E47;
    private static final short JPEG = (short) 0xFFD8;

    private PictureSize() {}

    static boolean isJpeg(ByteBuffer encoded) {
        return encoded.remaining() >= Short.BYTES && encoded.slice().getShort() == JPEG;
    }

    static boolean isPng(ByteBuffer encoded) {
        return encoded.remaining() >= Integer.BYTES && encoded.slice().getInt() == PNG;
    }

    /** Other formats, and pictures too damaged to have a size, are left to the decoder. */
    static boolean isWithinLimit(ByteBuffer encoded) {
        ByteBuffer bytes = encoded.slice();
        if (bytes.limit() < 24) {
            return true;
        }
        if (isPng(bytes)) {
            return (double) Integer.toUnsignedLong(bytes.getInt(16)) * Integer.toUnsignedLong(bytes.getInt(20))
                    <= MAX_PIXELS;
        }
        return !isJpeg(bytes) || jpegPixels(bytes) <= MAX_PIXELS;
    }

    /** Like libjpeg, it passes over rubbish between segments. */
    private static long jpegPixels(ByteBuffer bytes) {
        int at = 2;
        while (at + 9 <= bytes.limit()) {
            int marker = bytes.get(at + 1) & 0xFF;
            if (bytes.get(at) != (byte) 0xFF || marker < 0xC0 || marker == 0xFF || (marker >= 0xD0 && marker <= 0xD9)) {
                at++;
            } else if (marker <= 0xCF && marker != 0xC4 && marker != 0xC8 && marker != 0xCC) {
                return (long) bytes.getChar(at + 5) * bytes.getChar(at + 7);
            } else {
                at += 2 + bytes.getChar(at + 2);
            }
        }
        return 0;
    }
}
