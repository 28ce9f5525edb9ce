package dev.teleopd.server.webrtc;

import java.util.concurrent.CompletableFuture;

/** Answers offers. */
@FunctionalInterface
public interface Signalling {
    /** What the sender of an offer wants, and may have. */
    enum SeatPreference {
        /** The seat, or a refusal. */
        DRIVE,
        /** The seat if it is free; otherwise to watch, with the right to ask for it. */
        DRIVE_OR_WATCH,
        /** Only ever to watch. */
        WATCH
    }

    /** The answer's SDP with all candidates in it, or a {@link OfferRefusedException}. Never blocks. */
    CompletableFuture<String> answer(String offer, SeatPreference preference);
}
