package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.PeerConnectionFactory;
import dev.onvoid.webrtc.media.audio.AudioDeviceModule;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds a leak of webrtc-java's: it keeps JNI references to every channel message that it delivers, until the factory is
 * disposed of. So the factory is renewed, which ends all connections: early where that disturbs nobody, else late.
 */
final class PeerFactoryRecycler {
    private static final Logger LOG = LoggerFactory.getLogger(PeerFactoryRecycler.class);
    private static final int LEAKED_BYTES_PER_MESSAGE = 88;
    private static final long MAX_MESSAGES_WHEN_IDLE = 200_000;
    /** A third of the heap. With the launcher's, that is nine hours of handles, keys, pedals and a leader arm at once. */
    private static final long MAX_MESSAGES =
            Math.min(4_000_000, Runtime.getRuntime().maxMemory() / 3 / LEAKED_BYTES_PER_MESSAGE);

    private final AudioDeviceModule audio = NativeCalls.noAudio();
    private final PlayoutDelay playoutDelay = new PlayoutDelay();
    private final AtomicLong messages = new AtomicLong();
    /** Owned by the negotiator's thread. */
    private PeerConnectionFactory factory = new PeerConnectionFactory(audio);

    private boolean used;
    private boolean disposed;

    synchronized PeerConnectionFactory current() {
        if (disposed) {
            throw OfferRefusedException.unavailable("The daemon is shutting down");
        }
        used = true;
        return factory;
    }

    /** Ends the factory's native threads. Once it has made a connection, one may still be closing on them. */
    synchronized void disposeIfUnused() {
        if (!used && !disposed) {
            disposed = true;
            NativeCalls.dispose(factory::dispose);
        }
    }

    PlayoutDelay playoutDelay() {
        return playoutDelay;
    }

    void countMessage() {
        messages.incrementAndGet();
    }

    boolean isDue(boolean disturbsNobody) {
        return messages.get() > (disturbsNobody ? Math.min(MAX_MESSAGES_WHEN_IDLE, MAX_MESSAGES) : MAX_MESSAGES);
    }

    /** Only once all connections are closed. */
    void renew() {
        NativeCalls.dispose(factory::dispose);
        factory = new PeerConnectionFactory(audio);
        // Nobody can be driving now, so this is the time for the pause that freeing them takes.
        System.gc();
        LOG.info("Renewed WebRTC after {} messages, to free their memory", messages.getAndSet(0));
    }
}
