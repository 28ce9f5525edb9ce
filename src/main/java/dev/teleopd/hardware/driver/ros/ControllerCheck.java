package dev.teleopd.hardware.driver.ros;

import dev.teleopd.app.doctor.Doctor;
import dev.teleopd.support.DoctorReport;

import static dev.teleopd.hardware.driver.ros.TrajectoryControllers.OLDER_PARAMETER;
import static dev.teleopd.hardware.driver.ros.TrajectoryControllers.PARAMETER;

import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.support.Clock;
import java.util.Optional;

/** Whether a ROS robot's trajectory controllers can follow a stream without sagging. */
public final class ControllerCheck {
    private static final double PATIENCE_SECONDS = 4;
    private static final String SUBJECT = "controller";

    private ControllerCheck() {}

    public static void run(DriverSpec.Ros ros, Clock clock, DoctorReport report) {
        try (TrajectoryControllers controllers = new TrajectoryControllers(ros.address(), ros.profile(), clock)) {
            Doctor.await(clock, PATIENCE_SECONDS, controllers::isSettled);
            controllers.topics().forEach(topic -> judge(topic, controllers.setting(topic), report));
        }
    }

    private static void judge(String topic, Optional<TrajectoryControllers.Setting> setting, DoctorReport report) {
        String controller = "the controller of " + topic;
        if (setting.isEmpty()) {
            report.warn(
                    SUBJECT,
                    controller
                            + " could not be asked; a joint_trajectory_controller lets loaded joints sag unless it has "
                            + PARAMETER + ": true (before Jazzy, " + OLDER_PARAMETER + ": true)");
        } else if (setting.get().enabled()) {
            report.ok(SUBJECT, controller + " has " + setting.get().parameter());
        } else {
            report.warn(
                    SUBJECT,
                    controller + " starts each goal from the measured position, so loaded joints will sag; set "
                            + setting.get().parameter() + ": true in its parameters, and restart it");
        }
    }
}
