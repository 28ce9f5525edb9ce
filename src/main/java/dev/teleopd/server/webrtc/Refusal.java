package dev.teleopd.server.webrtc;

/** Why an offer gets no answer, in words for the operator. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean daemonsFault;

    private Refusal(String reason, boolean daemonsFault) {
        super(reason, null, false, false);
        this.daemonsFault = daemonsFault;
    }

    public static Refusal ofOffer(String reason) {
        return new Refusal(reason, false);
    }

    public static Refusal unavailable(String reason) {
        return new Refusal(reason, true);
    }

    /** Whether any offer would have been refused. */
    public boolean isDaemonsFault() {
        return daemonsFault;
    }
}
