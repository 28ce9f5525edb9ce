package dev.teleopd.learning.dataset.video;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * Mends a {@link VideoEncoder}'s file whose finishing broke off. FFmpeg first hides the fragments and their header inside one
 * {@code mdat} box, and only then appends the new index; without all of that, nothing can be read.
 */
public final class Mp4Repair {
    private static final int HEADER = 8;
    private static final int MDAT = 0x6D646174;
    private static final int MOOV = 0x6D6F6F76;
    private static final int MVHD = 0x6D766864;
    private static final int FREE = 0x66726565;
    private static final int MOOF = 0x6D6F6F66;

    private Mp4Repair() {}

    /** Brings the fragments back. Any other file stays as it is. */
    public static void repair(Path video) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(video.toFile(), "rw")) {
            // After the file's type comes a spare header, which a size beyond 4 GiB takes over.
            long spare = word(file, 0);
            long hidden = spare + HEADER;
            boolean wide = word(file, spare + 4) == MDAT;
            if (!(wide || word(file, hidden + 4) == MDAT) || word(file, hidden + HEADER + 4) != MVHD) {
                return;
            }
            long end = wide ? spare + (word(file, hidden) << 32 | word(file, hidden + 4)) : hidden + word(file, hidden);
            if (word(file, end + 4) == MOOV && word(file, end) > HEADER && end + word(file, end) <= file.length()) {
                return;
            }
            long headerEnd = hidden + HEADER;
            while (word(file, headerEnd) >= HEADER
                    && word(file, headerEnd + 4) != MOOF
                    && word(file, headerEnd + 4) != MDAT) {
                headerEnd += word(file, headerEnd);
            }
            // In this order, a second interruption leaves a file that is mended in the same way.
            file.setLength(Math.min(end, file.length()));
            file.seek(spare);
            file.write(ByteBuffer.allocate(2 * HEADER)
                    .putInt(HEADER)
                    .putInt(FREE)
                    .putInt((int) (headerEnd - hidden))
                    .putInt(MOOV)
                    .array());
        }
    }

    /** Unsigned, and zero outside the file. */
    private static long word(RandomAccessFile file, long at) throws IOException {
        if (at < 0 || at > file.length() - Integer.BYTES) {
            return 0;
        }
        file.seek(at);
        return Integer.toUnsignedLong(file.readInt());
    }
}
