package dev.teleopd.app.doctor;

import dev.teleopd.support.DoctorReport;

import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.mujoco.MujocoLibrary;

/** Loads MuJoCo, if the robot is to run in it. */
final class MujocoCheck {
    private MujocoCheck() {}

    /** False if the robot cannot start for want of it. */
    static boolean run(DriverSpec driver, DoctorReport report) {
        if (!(driver instanceof DriverSpec.Mujoco mujoco)) {
            return true;
        }
        return report.attempt("MuJoCo", () -> {
            MujocoLibrary library = MujocoLibrary.load(mujoco.settings());
            report.ok("MuJoCo", library.version() + " loads from " + library.file());
        });
    }
}
