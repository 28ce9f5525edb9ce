package dev.teleopd.hardware.driver.feetech.emulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Packets as bytes: cuts requests out of a stream, and builds, overlays and damages replies. */
final class Wire {
    @SuppressWarnings("ArrayRecordComponent")
    record Request(int id, int instruction, byte[] parameters) {
        int parameter(int index) {
            return parameters[index] & 0xFF;
        }
    }

    /** After such a pause a servo forgets half a packet. */
    private static final double MAX_GAP_SECONDS = 0.02;

    private final Random random = new Random(1);
    private byte[] pending = {};
    private double lastHeard;

    List<Request> requests(byte[] bytes, double now) {
        byte[] stream = now - lastHeard > MAX_GAP_SECONDS ? bytes : join(pending, bytes);
        lastHeard = now;
        List<Request> requests = new ArrayList<>();
        int at = 0;
        while (at + 4 <= stream.length) {
            int end = at + 4 + (stream[at + 3] & 0xFF);
            if (stream[at] != -1 || stream[at + 1] != -1 || stream[at + 2] == -1 || end < at + 6) {
                at++;
            } else if (end > stream.length) {
                break;
            } else {
                if (checksum(stream, at + 2, end - 1) == stream[end - 1]) {
                    byte[] parameters = Arrays.copyOfRange(stream, at + 5, end - 1);
                    requests.add(new Request(stream[at + 2] & 0xFF, stream[at + 4] & 0xFF, parameters));
                }
                at = end;
            }
        }
        pending = Arrays.copyOfRange(stream, at, stream.length);
        return requests;
    }

    static byte[] reply(int id, int alarms, byte[] data) {
        byte[] packet = join(new byte[] {-1, -1, (byte) id, (byte) (data.length + 2), (byte) alarms}, data);
        return join(packet, new byte[] {checksum(packet, 2, packet.length)});
    }

    /** Two servos talk at once, and a low bit wins. Half of the time they are in step, so equal replies look like one. */
    byte[] collide(byte[] first, byte[] second) {
        boolean inStep = random.nextBoolean();
        byte[] heard = first.clone();
        for (int i = 0; i < heard.length; i++) {
            heard[i] = (byte) (heard[i] & (inStep || i < 2 ? second[i] : second[i] << 1));
        }
        return heard;
    }

    byte[] damage(byte[] packet, Fault fault) {
        return switch (fault) {
            case BAD_CHECKSUM -> {
                // The damage is in the data, so that a reader who trusts it sees a jump.
                byte[] damaged = packet.clone();
                damaged[Math.min(6, packet.length - 1)] ^= 0x04;
                yield damaged;
            }
            case SHORT -> Arrays.copyOf(packet, packet.length - 2);
            case NOISE -> join(new byte[] {0, -1, (byte) random.nextInt(255), (byte) random.nextInt(255), -1}, packet);
            case LOST -> new byte[0];
            case LATE -> packet;
        };
    }

    private static byte checksum(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += bytes[i];
        }
        return (byte) ~sum;
    }

    static byte[] join(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
