package dev.teleopd.learning.observation;

import dev.teleopd.hardware.camera.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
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

/**
 * Copies of a camera's last frames, by capture time. When it is full the oldest goes. Any thread may call it.
 *
 * <p>They lie outside the heap: the collector would copy them while control waits, and keep their pages for good.
 */
public final class FrameHistory implements Consumer<Frame> {
    /** A reader that keeps up needs no more, and a backlog's buffers go as soon as it is read. */
    private static final int MAX_SPARE_FRAMES = 3;

    private final int capacity;
    private final NavigableMap<Double, ByteBuf> frames = new TreeMap<>();
    private final Deque<ByteBuf> spare = new ArrayDeque<>();

    public FrameHistory(int capacity) {
        this.capacity = capacity;
    }

    @Override
    public void accept(Frame frame) {
        frame.capturedAt().ifPresent(at -> add(at, frame.i420()));
    }

    public synchronized void add(double capturedAt, ByteBuffer i420) {
        if (frames.size() >= capacity) {
            recycle(frames.pollFirstEntry().getValue());
        }
        ByteBuf copy = spare.isEmpty() ? Unpooled.directBuffer(i420.remaining()) : spare.removeLast();
        ByteBuf replaced = frames.put(capturedAt, copy.clear().writeBytes(i420));
        if (replaced != null) {
            recycle(replaced);
        }
    }

    /** The capture time of the first frame after a time. */
    public synchronized Optional<Double> after(double time) {
        return Optional.ofNullable(frames.higherKey(time));
    }

    /** Copies the frame that is nearest to a time, and returns its capture time. */
    public synchronized Optional<Double> copyNearest(double time, ByteBuffer into) {
        Optional<Map.Entry<Double, ByteBuf>> nearest = Stream.of(frames.floorEntry(time), frames.ceilingEntry(time))
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(frame -> Math.abs(frame.getKey() - time)));
        nearest.ifPresent(frame ->
                frame.getValue().getBytes(0, into.slice(0, frame.getValue().readableBytes())));
        return nearest.map(Map.Entry::getKey);
    }

    public synchronized void dropUntil(double time) {
        Map<Double, ByteBuf> used = frames.headMap(time, true);
        used.values().forEach(this::recycle);
        used.clear();
    }

    /** Drops all frames and gives their memory back. */
    public synchronized void release() {
        dropUntil(Double.POSITIVE_INFINITY);
        spare.forEach(ByteBuf::release);
        spare.clear();
    }

    private void recycle(ByteBuf buffer) {
        if (spare.size() < MAX_SPARE_FRAMES) {
            spare.add(buffer);
        } else {
            buffer.release();
        }
    }
}
