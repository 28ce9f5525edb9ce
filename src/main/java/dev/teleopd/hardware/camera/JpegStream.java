package dev.teleopd.hardware.camera;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Cuts JPEG pictures out of a stream by their own markers, and passes over whatever lies between them. That reads MJPEG
 * files, and multipart streams whatever their boundaries and headers say.
 */
final class JpegStream {
    private static final int MAX_PICTURE_BYTES = 16 << 20;
    private static final int START = 0xD8;
    private static final int END = 0xD9;

    private final InputStream stream;
    private final byte[] chunk = new byte[64 << 10];
    private int position;
    private int limit;
    private byte[] picture = new byte[64 << 10];
    private int length;

    JpegStream(InputStream stream) {
        this.stream = stream;
    }

    /** Whether this picture lacks its end. One that is too large for a stream is not judged. */
    static boolean isTruncated(ByteBuffer jpeg) {
        try {
            new JpegStream(new ByteArrayInputStream(
                            jpeg.array(), jpeg.arrayOffset() + jpeg.position(), jpeg.remaining()))
                    .next();
            return false;
        } catch (IOException e) {
            return e instanceof EOFException;
        }
    }

    /** The next picture, valid until the next call. Throws {@link EOFException} at the stream's end. */
    ByteBuffer next() throws IOException {
        length = 0;
        boolean inside = false;
        while (true) {
            int marker = nextMarker();
            if (marker == START) {
                // Also in mid-picture: that one was cut short.
                length = 0;
                append((byte) 0xFF);
                append((byte) START);
                inside = true;
            } else if (inside && marker == END) {
                return ByteBuffer.wrap(picture, 0, length);
            } else if (inside && marker >= 0xC0 && (marker < 0xD0 || marker > END)) {
                // A segment is copied unseen, since it may hold a thumbnail with markers of its own.
                for (int left = ((copy() << 8) | copy()) - 2; left > 0; left--) {
                    copy();
                }
            }
        }
    }

    /** Whether as many bytes have arrived already as the last picture had, so that it is out of date. */
    boolean isBehind() throws IOException {
        return (long) limit - position + stream.available() >= length;
    }

    private int nextMarker() throws IOException {
        int value = copy();
        while (value != 0xFF) {
            copyPlainBytes();
            value = copy();
        }
        while (value == 0xFF) {
            value = copy();
        }
        return value;
    }

    /** In one go, since they are nearly all of a picture. */
    private void copyPlainBytes() {
        int end = position;
        for (int most = Math.min(limit, position + picture.length - length);
                end < most && chunk[end] != (byte) 0xFF; ) {
            end++;
        }
        System.arraycopy(chunk, position, picture, length, end - position);
        length += end - position;
        position = end;
    }

    private int copy() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, stream.read(chunk));
            if (limit == 0) {
                throw new EOFException("the stream has ended");
            }
        }
        byte value = chunk[position++];
        append(value);
        return value & 0xFF;
    }

    private void append(byte value) throws IOException {
        if (length == picture.length) {
            if (length >= MAX_PICTURE_BYTES) {
                throw new IOException("16 MiB held no whole JPEG picture; is this MJPEG?");
            }
            picture = Arrays.copyOf(picture, 2 * length);
        }
        picture[length++] = value;
    }
}
