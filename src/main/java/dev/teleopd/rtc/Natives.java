package dev.teleopd.rtc;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Two habits of webrtc-java that every caller must allow for. */
final class Natives {
    private static final Logger LOG = LoggerFactory.getLogger(Natives.class);

    private Natives() {}

    /** For the body of a callback: an exception that reaches the native caller aborts the process. */
    static void callback(Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | Error e) {
            LOG.error("A WebRTC callback failed", e);
        }
    }

    /** Gives up our reference. The library does so and then throws a plain Error if libwebrtc still holds another. */
    static void dispose(Runnable dispose) {
        try {
            dispose.run();
        } catch (Error stillReferenced) {
            LOG.trace("Left to libwebrtc", stillReferenced);
        }
    }
}
