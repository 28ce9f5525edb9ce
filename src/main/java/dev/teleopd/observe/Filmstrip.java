package dev.teleopd.observe;

import dev.teleopd.camera.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Copies of a camera's last frames, by capture time. When it is full the oldest goes. Any thread may call it. */
public final class Filmstrip implements Consumer<Frame> {
    private final int capacity;
    private final NavigableMap<Double, byte[]> frames = new TreeMap<>();
    private final Deque<byte[]> spare = new ArrayDeque<>();

    public Filmstrip(int capacity) {
        this.capacity = capacity;
    }

    @Override
    public void accept(Frame frame) {
        frame.capturedAt().ifPresent(at -> add(at, frame.i420()));
    }

    public synchronized void add(double capturedAt, ByteBuffer i420) {
        if (frames.size() >= capacity) {
            spare.add(frames.pollFirstEntry().getValue());
        }
        byte[] copy = spare.isEmpty() ? new byte[i420.remaining()] : spare.removeLast();
        i420.get(copy);
        frames.put(capturedAt, copy);
    }

    /** The capture time of the first frame after a time. */
    public synchronized Optional<Double> after(double time) {
        return Optional.ofNullable(frames.higherKey(time));
    }

    /** Copies the frame that is nearest to a time, and returns its capture time. */
    public synchronized Optional<Double> copyNearest(double time, ByteBuffer into) {
        Optional<Map.Entry<Double, byte[]>> nearest = Stream.of(frames.floorEntry(time), frames.ceilingEntry(time))
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(frame -> Math.abs(frame.getKey() - time)));
        nearest.ifPresent(frame -> into.put(0, frame.getValue()));
        return nearest.map(Map.Entry::getKey);
    }

    /** A reader that keeps up needs only a few buffers. */
    public synchronized void dropUntil(double time) {
        Map<Double, byte[]> used = frames.headMap(time, true);
        spare.addAll(used.values());
        used.clear();
    }
}
