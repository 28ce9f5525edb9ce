package dev.teleopd.hardware.driver.mujoco;

/** MuJoCo has refused a model, or cannot go on with it. */
final class EngineException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean fatal;

    EngineException(String message, boolean fatal) {
        super(message);
        this.fatal = fatal;
    }

    /** After a fatal error the engine is of no more use. After any other it can be restarted. */
    boolean isFatal() {
        return fatal;
    }
}
