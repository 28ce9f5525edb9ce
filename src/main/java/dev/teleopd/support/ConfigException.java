package dev.teleopd.support;

/** A mistake in settings or in a file that they name. The message is one line, with the cause and the fix. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ConfigException(String message) {
        super(Secrets.hideInText(message));
    }

    public ConfigException(String message, Throwable cause) {
        super(Secrets.hideInText(message), cause);
    }
}
