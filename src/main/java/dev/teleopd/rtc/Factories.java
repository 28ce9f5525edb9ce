package dev.teleopd.rtc;

import dev.onvoid.webrtc.PeerConnectionFactory;
import dev.onvoid.webrtc.RTCDataChannelBuffer;
import dev.onvoid.webrtc.media.audio.AudioDeviceModule;
import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds a leak of webrtc-java's: it keeps a JNI reference to every channel message that it delivers, until the factory is
 * disposed of. Each message is emptied, which leaves 24 of its 88 bytes, and the factory is renewed in time.
 */
final class Factories {
    /** A renewal is not free either, so it waits for this many even when nobody is connected. */
    static final long RENEW_WHEN_IDLE = 200_000;
    /** About 100 MB of heap, and nine hours of handles, keys, pedals and a leader arm at once. */
    static final long RENEW_AT_ONCE = 4_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(Factories.class);
    private static final Field DATA = dataField();

    private final AudioDeviceModule audio = Natives.noAudio();
    private final AtomicLong messages = new AtomicLong();
    /** Owned by the negotiator's thread. */
    private PeerConnectionFactory factory = new PeerConnectionFactory(audio);

    PeerConnectionFactory current() {
        return factory;
    }

    /** After a message has been read. */
    void spend(RTCDataChannelBuffer message) {
        messages.incrementAndGet();
        try {
            DATA.set(message, null);
        } catch (IllegalAccessException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    boolean isDue(boolean idle) {
        return messages.get() > (idle ? RENEW_WHEN_IDLE : RENEW_AT_ONCE);
    }

    /** Only once all connections are closed. */
    void renew() {
        Natives.dispose(factory::dispose);
        factory = new PeerConnectionFactory(audio);
        LOG.info("Renewed WebRTC after {} messages, to free their memory", messages.getAndSet(0));
    }

    private static Field dataField() {
        try {
            Field field = RTCDataChannelBuffer.class.getField("data");
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }
}
