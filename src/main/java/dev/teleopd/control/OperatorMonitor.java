package dev.teleopd.control;

/** Whether an operator who used to stream has fallen silent, or sees only old video. One who only sends commands never does. */
final class OperatorMonitor {
    private final double timeout;
    private boolean streaming;
    private boolean silent;
    private boolean blind;
    private double heardAt;

    OperatorMonitor(double timeout) {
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

    void saw(boolean currentVideo) {
        blind = !currentVideo;
    }

    boolean isBlind() {
        return blind;
    }

    boolean isSilent() {
        return silent;
    }
}
