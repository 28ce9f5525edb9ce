package dev.teleopd.control;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.Posture;
import dev.teleopd.support.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The present mode, and the ways into and out of each. */
final class Engagement {
    /** When homing must end, and what follows on arrival. */
    private record Homing(double deadline, Runnable then) {}

    private final RobotParts parts;
    private final PolicyRun policy;
    private final MotionPlayer motions;
    private final ControlOutputs outputs;
    private final double homingTimeout;
    private Mode mode = Mode.NONE;
    private Precision precision = Precision.PRECISE;
    private @Nullable Homing homing;
    private @Nullable String stopReason;

    Engagement(RobotParts parts, PolicyRun policy, MotionPlayer motions, ControlOutputs outputs, double homingTimeout) {
        this.parts = parts;
        this.policy = policy;
        this.motions = motions;
        this.outputs = outputs;
        this.homingTimeout = homingTimeout;
    }

    Mode mode() {
        return mode;
    }

    Precision precision() {
        return precision;
    }

    Optional<String> stopReason() {
        return Optional.ofNullable(stopReason);
    }

    void forgetStopReason() {
        stopReason = null;
    }

    /** Mode none, on the way to another. */
    void disengage() {
        parts.disengage();
        motions.clear();
        mode = Mode.NONE;
        homing = null;
        stopReason = null;
        announceMode();
    }

    /** A stop that was asked for. */
    void stop(StopCause cause, String reason) {
        boolean wasEngaged = mode != Mode.NONE;
        policy.enter(PolicyRun.Stage.IDLE);
        disengage();
        if (wasEngaged) {
            outputs.stopped(cause, reason);
        }
    }

    /** A stop that was not asked for, so the operator is told why. */
    void halt(StopCause cause, String reason) {
        policy.enter(PolicyRun.Stage.IDLE);
        if (mode != Mode.NONE) {
            stop(cause, reason);
            stopReason = reason;
            outputs.report(new Notice.Stopped(reason));
        }
    }

    void engage(Mode next) {
        parts.engage();
        precision = Precision.PRECISE;
        enter(next);
    }

    /** To or from a policy, with the precision kept. */
    void carryOn(Mode next) {
        parts.disengage();
        parts.engage();
        enter(next);
    }

    void select(Precision next) {
        precision = next;
        if (mode.isByHand()) {
            parts.dropAnchors();
        }
        if (mode == Mode.ARM) {
            announceMode();
        }
    }

    void home(Posture posture, double now, Runnable then) {
        parts.startHoming(posture);
        mode = Mode.HOMING;
        homing = new Homing(now + homingTimeout, then);
        outputs.engaged(mode);
    }

    void stepHoming(double seconds, double now) {
        Homing current = requireNonNull(homing);
        if (parts.travelHome(seconds, now)) {
            current.then().run();
        } else if (now > current.deadline()) {
            halt(
                    StopCause.HOMING,
                    "Homing took over " + Text.number(homingTimeout) + " s: " + parts.distanceFromHome());
        }
    }

    /** Mode none, with the arms left on the last millimetres of their way home. */
    void restAtHome() {
        mode = Mode.NONE;
        homing = null;
    }

    private void enter(Mode next) {
        mode = next;
        homing = null;
        stopReason = null;
        announceMode();
        outputs.engaged(mode);
    }

    private void announceMode() {
        outputs.report(new Notice.ModeEntered(mode, precision));
    }
}
