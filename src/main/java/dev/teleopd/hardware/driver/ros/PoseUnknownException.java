package dev.teleopd.hardware.driver.ros;

/** Why it is not known where an arm is. This can last, so it carries no stack trace. */
final class PoseUnknownException extends Exception {
    private static final long serialVersionUID = 1;

    PoseUnknownException(String reason) {
        super(reason, null, false, false);
    }

    static PoseUnknownException stale(String name, String topic, double timeout) {
        return new PoseUnknownException(name + " on " + topic + " is older than " + Math.round(1000 * timeout)
                + " ms; check the node that drives it");
    }
}
