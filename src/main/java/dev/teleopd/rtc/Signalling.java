package dev.teleopd.rtc;

import java.util.concurrent.CompletableFuture;

/** Answers offers. */
@FunctionalInterface
public interface Signalling {
    /** The answer's SDP with all candidates in it, or a {@link Refusal}. Never blocks. */
    CompletableFuture<String> answer(String offer);
}
