package dev.teleopd.hardware.driver.feetech.bus;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.feetech.bus.BusException.Flaw;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.Clock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Requests to the servos on one line, one at a time, from one thread. A reply does not say which request it answers, so
 * after a failure the line is left to fall quiet before the next.
 */
public final class ServoBus implements AutoCloseable {
    /** By their index in {@link Register#BAUD_RATE}. New servos, and all that are in use, have the first. */
    public static final List<Integer> BAUD_RATES =
            List.of(1_000_000, 500_000, 250_000, 128_000, 115_200, 57_600, 38_400, 19_200);

    public static final int TICKS_PER_TURN = 4096;

    private static final int PING = 1;
    private static final int READ = 2;
    private static final int WRITE = 3;
    private static final int SYNC_READ = 0x82;
    private static final int SYNC_WRITE = 0x83;

    private static final int TRIES = 3;
    private static final double REPLY_SECONDS = 0.025;
    private static final double LATE_SECONDS = 0.05;
    /** For a device that is no servo board, and talks without end. */
    private static final int MAX_BYTES = 4096;

    /** A position in ticks, and the greatest speed on the way there in ticks a second. Zero is full speed. */
    public record Goal(int position, int speedLimit) {
        /** The register between the two is the time for the move, which is not used. */
        private byte[] bytes() {
            return ByteBuffer.allocate(6)
                    .put(Register.GOAL_POSITION.encode(position))
                    .putShort((short) 0)
                    .put(Register.GOAL_VELOCITY.encode(speedLimit))
                    .array();
        }
    }

    private final SerialLine line;
    private final Clock clock;

    public ServoBus(SerialLine line, Clock clock) {
        this.line = line;
        this.clock = clock;
    }

    /** One try. Servos that share the id throw, as their replies collide. */
    public boolean ping(int id) throws IOException {
        try {
            exchange(Packets.request(id, PING, new byte[0]), List.of(id), Register.ID, 0);
            return true;
        } catch (BusException e) {
            if (e.flaw() == Flaw.NOTHING_AT_ALL) {
                return false;
            }
            throw e;
        }
    }

    /** The id of the only servo on the bus, if there is one. Several throw, as far as their replies show it. */
    public Optional<Integer> findOnlyServo() throws IOException {
        send(Packets.request(Packets.BROADCAST, PING, new byte[0]));
        byte[] bytes = readFor(REPLY_SECONDS + LATE_SECONDS);
        List<Packets.Frame> frames = Packets.replies(bytes, 0);
        if (bytes.length > 0 && (frames.size() != 1 || bytes.length >= 2 * Packets.OVERHEAD)) {
            throw new BusException(
                    Flaw.CHECKSUM, frames.stream().map(Packets.Frame::id).toList());
        }
        return frames.stream().map(Packets.Frame::id).findFirst();
    }

    public int read(int id, Register register) throws IOException {
        return read(id, register, register).get(register);
    }

    /** The registers from the first to the last. */
    public Reply read(int id, Register first, Register last) throws IOException {
        int count = first.bytesThrough(last);
        byte[] request = Packets.request(id, READ, new byte[] {(byte) first.address, (byte) count});
        return requireNonNull(retry(request, List.of(id), first, count).get(id));
    }

    /** The same registers of several servos in one request, by id. */
    public Map<Integer, Reply> readAll(List<Integer> ids, Register first, Register last) throws IOException {
        return retry(syncRead(ids, first, last), ids, first, first.bytesThrough(last));
    }

    /** As {@link #readAll}, with one try, for a loop that asks again anyway. */
    public Map<Integer, Reply> poll(List<Integer> ids, Register first, Register last) throws IOException {
        return exchange(syncRead(ids, first, last), ids, first, first.bytesThrough(last));
    }

    /** Returns once the servo has confirmed it. A new id is confirmed under the old one, and cannot be tried twice. */
    public void write(int id, Register register, int value) throws IOException {
        write(id, register, register.encode(value));
    }

    /** As {@link #write}, with both ends in one packet, so that a servo never has half of a new range. */
    public void writeRange(int id, int min, int max) throws IOException {
        write(
                id,
                Register.MIN_POSITION,
                ByteBuffer.allocate(4)
                        .put(Register.MIN_POSITION.encode(min))
                        .put(Register.MAX_POSITION.encode(max))
                        .array());
    }

    /** As {@link #write}. It turns the torque on. */
    public void writeGoal(int id, Goal goal) throws IOException {
        write(id, Register.GOAL_POSITION, goal.bytes());
    }

    /** One packet for several servos, by id. None confirms it. */
    public void writeAll(Register register, Map<Integer, Integer> values) throws IOException {
        syncWrite(register, values, register::encode);
    }

    /** As {@link #writeAll}. It turns the torque on. */
    public void writeGoals(Map<Integer, Goal> goals) throws IOException {
        syncWrite(Register.GOAL_POSITION, goals, Goal::bytes);
    }

    @Override
    public void close() {
        line.close();
    }

    private void write(int id, Register first, byte[] bytes) throws IOException {
        byte[] parameters = ByteBuffer.allocate(1 + bytes.length)
                .put((byte) first.address)
                .put(bytes)
                .array();
        retry(Packets.request(id, WRITE, parameters), List.of(id), first, 0);
    }

    private <T> void syncWrite(Register first, Map<Integer, T> values, Function<T, byte[]> encode) throws IOException {
        if (values.isEmpty()) {
            return;
        }
        ByteArrayOutputStream parameters = new ByteArrayOutputStream();
        parameters.write(first.address);
        parameters.write(encode.apply(values.values().iterator().next()).length);
        values.forEach((id, value) -> {
            parameters.write(id);
            parameters.writeBytes(encode.apply(value));
        });
        line.write(Packets.request(Packets.BROADCAST, SYNC_WRITE, parameters.toByteArray()));
    }

    private static byte[] syncRead(List<Integer> ids, Register first, Register last) {
        ByteArrayOutputStream parameters = new ByteArrayOutputStream();
        parameters.writeBytes(new byte[] {(byte) first.address, (byte) first.bytesThrough(last)});
        ids.forEach(parameters::write);
        return Packets.request(Packets.BROADCAST, SYNC_READ, parameters.toByteArray());
    }

    private Map<Integer, Reply> retry(byte[] request, List<Integer> ids, Register first, int count) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return exchange(request, ids, first, count);
            } catch (BusException e) {
                if (attempt == TRIES) {
                    throw e;
                }
            }
        }
    }

    private Map<Integer, Reply> exchange(byte[] request, List<Integer> ids, Register first, int count)
            throws IOException {
        send(request);
        int expected = ids.size() * (Packets.OVERHEAD + count);
        double deadline = clock.seconds() + REPLY_SECONDS;
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        Map<Integer, Reply> replies = new HashMap<>();
        byte[] more;
        do {
            more = line.read(Math.max(0, deadline - clock.seconds()));
            received.writeBytes(more);
            for (Packets.Frame frame : Packets.replies(received.toByteArray(), count)) {
                replies.put(frame.id(), new Reply(frame.alarms(), first, frame.parameters()));
            }
            if (replies.keySet().containsAll(ids)) {
                return replies;
            }
        } while (more.length > 0 && received.size() < MAX_BYTES);
        List<Integer> missing =
                ids.stream().filter(id -> !replies.containsKey(id)).toList();
        int size = received.size();
        // A reply that was damaged has come in full, and no late one can follow it.
        if (size < expected && readFor(LATE_SECONDS).length > 0) {
            throw new BusException(Flaw.LATE, missing);
        }
        if (size == replies.size() * (Packets.OVERHEAD + count)) {
            throw new BusException(size == 0 ? Flaw.NOTHING_AT_ALL : Flaw.NOTHING, missing);
        }
        throw new BusException(size < expected ? Flaw.SHORT : Flaw.CHECKSUM, missing);
    }

    private void send(byte[] request) throws IOException {
        // Whatever waits here belongs to an earlier request.
        line.read(0);
        line.write(request);
    }

    private byte[] readFor(double seconds) throws IOException {
        double deadline = clock.seconds() + seconds;
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        byte[] more;
        do {
            more = line.read(Math.max(0, deadline - clock.seconds()));
            received.writeBytes(more);
        } while (more.length > 0 && received.size() < MAX_BYTES);
        return received.toByteArray();
    }
}
