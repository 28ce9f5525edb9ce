package dev.teleopd.hardware.driver;

import dev.teleopd.robot.RobotListener;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator and the log what is wrong with a robot, without flooding either. Not thread-safe. */
public final class RobotErrorReporter {
    private static final Logger LOG = LoggerFactory.getLogger(RobotErrorReporter.class);

    private final RobotListener listener;
    private final RateLimit warnings;
    private String lastFault = "";

    public RobotErrorReporter(RobotListener listener, Clock clock) {
        this.listener = listener;
        this.warnings = new RateLimit(clock, 0.2, 3);
    }

    /** The robot cannot be commanded. A fault that lasts is passed on once. */
    public void fault(String reason) {
        if (!reason.equals(lastFault)) {
            lastFault = reason;
            LOG.warn("{}", reason);
            listener.onFault(reason);
        }
    }

    /** The next fault is passed on, even if it is the last one again. */
    public void clearFault() {
        lastFault = "";
    }

    /** Something was ignored, which stops nothing. */
    public void warn(String text) {
        if (warnings.tryAcquire()) {
            listener.onMessage(text);
        }
    }
}
