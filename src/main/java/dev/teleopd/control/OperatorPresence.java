package dev.teleopd.control;

/** Whether an operator who used to stream has fallen silent. One who only sends commands never does. */
final class OperatorPresence {
    private final double timeout;
    private boolean streaming;
    private boolean silent;
    private double heardAt;

    OperatorPresence(double timeout) {
        this.timeout = timeout;
    }

    void heard(boolean streamed, double now) {
        streaming |= streamed;
        silent = false;
        heardAt = now;
    }

    /** True once for each silence. */
    boolean justFellSilent(double now) {
        if (!streaming || now - heardAt < timeout) {
            return false;
        }
        streaming = false;
        silent = true;
        return true;
    }

    boolean isSilent() {
        return silent;
    }
}
