package dev.teleopd.server.webrtc;

/** Why an offer gets no answer, in words for the operator. */
public final class OfferRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean daemonsFault;

    private OfferRefusedException(String reason, boolean daemonsFault) {
        super(reason, null, false, false);
        this.daemonsFault = daemonsFault;
    }

    static OfferRefusedException ofOffer(String reason) {
        return new OfferRefusedException(reason, false);
    }

    static OfferRefusedException unavailable(String reason) {
        return new OfferRefusedException(reason, true);
    }

    /** Whether any offer would have been refused. */
    public boolean isDaemonsFault() {
        return daemonsFault;
    }
}
