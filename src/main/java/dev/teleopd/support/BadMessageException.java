package dev.teleopd.support;

/** A message from a peer that is refused. Peers can send many, so it carries no stack trace. */
public final class BadMessageException extends Exception {
    private static final long serialVersionUID = 1;

    public BadMessageException(String reason) {
        super(reason, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
