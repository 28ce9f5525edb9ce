package dev.teleopd.learning.policy;

/** Why a policy cannot be used, in a sentence for the operator. */
public final class PolicyException extends Exception {
    private static final long serialVersionUID = 1;

    public PolicyException(String reason) {
        super(reason, null, false, false);
    }
}
