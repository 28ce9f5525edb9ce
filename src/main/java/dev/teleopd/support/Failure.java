package dev.teleopd.support;

/** Something that the user can fix but settings cannot. The message is one line, with the cause and the fix. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Failure(String message) {
        super(Secrets.hideInText(message));
    }

    public Failure(String message, Throwable cause) {
        super(Secrets.hideInText(message), cause);
    }
}
