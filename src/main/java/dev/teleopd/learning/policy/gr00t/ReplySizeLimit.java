package dev.teleopd.learning.policy.gr00t;

import java.util.concurrent.atomic.AtomicLong;
import zmq.Msg;
import zmq.msg.MsgAllocator;

/**
 * Bounds all that a server can make one socket hold between two requests. JeroMQ's own limit is for a single frame, counts
 * neither frames nor messages, and passes a length whose top bit is set. JeroMQ's thread allocates.
 */
final class ReplySizeLimit implements MsgAllocator {
    static final int MAX_BYTES = 4 << 20;

    /** So that empty frames count too. */
    private static final int FRAME_BYTES = 128;
    /** For the handshake and the envelope. */
    private static final int SPARE_BYTES = 4096;

    private final AtomicLong allocated = new AtomicLong();
    private volatile boolean overflowed;

    void clear() {
        allocated.set(0);
    }

    /** For good, since the stream is out of step from then on. */
    boolean hasOverflowed() {
        return overflowed;
    }

    /** An exception would not end the connection. A command is the one kind of frame that a REQ socket throws away. */
    @Override
    public Msg allocate(int size) {
        if (size < 0 || size > MAX_BYTES || allocated.addAndGet((long) size + FRAME_BYTES) > MAX_BYTES + SPARE_BYTES) {
            overflowed = true;
        }
        if (!overflowed) {
            return new Msg(size);
        }
        Msg discarded = new Msg(0);
        discarded.setFlags(Msg.COMMAND);
        return discarded;
    }
}
