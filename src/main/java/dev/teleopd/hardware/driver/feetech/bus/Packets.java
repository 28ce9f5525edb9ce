package dev.teleopd.hardware.driver.feetech.bus;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The framing: {@code FF FF id length code parameters checksum}, where the code is an instruction or a reply's alarms. */
final class Packets {
    static final int BROADCAST = 0xFE;
    /** All but the parameters. */
    static final int OVERHEAD = 6;

    /** A whole reply with a right checksum. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and read once.
    record Frame(int id, int alarms, byte[] parameters) {}

    private Packets() {}

    static byte[] request(int id, int instruction, byte[] parameters) {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.writeBytes(new byte[] {-1, -1, (byte) id, (byte) (parameters.length + 2), (byte) instruction});
        packet.writeBytes(parameters);
        packet.write(checksum(packet.toByteArray(), 2, packet.size()));
        return packet.toByteArray();
    }

    /** The replies with so many parameters. Noise and damaged replies between them are passed over. */
    static List<Frame> replies(byte[] bytes, int parameters) {
        List<Frame> frames = new ArrayList<>();
        int size = OVERHEAD + parameters;
        int at = 0;
        while (at + size <= bytes.length) {
            int end = at + size - 1;
            if (bytes[at] == -1
                    && bytes[at + 1] == -1
                    && (bytes[at + 2] & 0xFF) < BROADCAST
                    && (bytes[at + 3] & 0xFF) == parameters + 2
                    && (bytes[end] & 0xFF) == checksum(bytes, at + 2, end)) {
                frames.add(
                        new Frame(bytes[at + 2] & 0xFF, bytes[at + 4] & 0xFF, Arrays.copyOfRange(bytes, at + 5, end)));
                at += size;
            } else {
                at++;
            }
        }
        return frames;
    }

    private static int checksum(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += bytes[i];
        }
        return ~sum & 0xFF;
    }
}
