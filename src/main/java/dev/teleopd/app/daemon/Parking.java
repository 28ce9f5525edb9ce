package dev.teleopd.app.daemon;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.support.Clock;
import dev.teleopd.support.LoopPacer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Folds the arms up at shutdown, and relaxes them. It goes through control, so every limit and every stop still holds. */
record Parking(Control control, Servos servos, RobotProfile profile, Clock clock) {
    private static final Logger LOG = LoggerFactory.getLogger(Parking.class);
    /** Well within the 15 s that the service is given to stop. */
    private static final double MAX_SECONDS = 9;

    private static final double ANSWER_SECONDS = 0.3;
    private static final double PARKED_METRES = 0.03;

    /** Arms that have not arrived keep their torque. */
    void run() {
        if (!servos.parksOnShutdown() || !servos.state().anyHasTorque()) {
            return;
        }
        double askedAt = clock.seconds();
        control.post(new Event.Commanded(Command.PARK));
        LoopPacer.waitUntil(
                clock,
                MAX_SECONDS,
                () -> clock.seconds() - askedAt > ANSWER_SECONDS
                        && control.status().mode() != Mode.HOMING);
        Status status = control.status();
        if (status.mode() == Mode.NONE && !status.emergencyStop() && isParked(status)) {
            servos.relax();
        } else {
            LOG.warn(
                    "The arms were not parked, and keep their torque: {}",
                    status.emergencyStop()
                            ? "the emergency stop is latched"
                            : status.robotProblem().or(status::stopReason).orElse("they did not arrive"));
        }
    }

    private boolean isParked(Status status) {
        return status.arms().entrySet().stream()
                .allMatch(arm -> arm.getValue()
                        .measured()
                        .filter(tool -> tool.distanceTo(profile.toolPose(
                                        arm.getKey(),
                                        profile.arm(arm.getKey()).homeJoints(Posture.TUCKED, status.lift())))
                                < PARKED_METRES)
                        .isPresent());
    }
}
