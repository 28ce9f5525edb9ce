package dev.teleopd.server.http;

/** What became of a request to latch or to release the emergency stop. */
public record StopAnswer(Outcome outcome, String text) {
    /** Only the first means that the latch is as it was asked to be. */
    public enum Outcome {
        DONE,
        /** The opposite request came at the same moment. */
        OVERRULED,
        /** Control did not take the request, or did not confirm it in time. */
        UNAVAILABLE
    }
}
