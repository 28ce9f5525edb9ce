package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.LeaderArms;
import dev.teleopd.hardware.serial.UsbSerialLine;
import dev.teleopd.robot.Robot;
import dev.teleopd.server.protocol.StateWriter;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import java.util.Optional;

/**
 * The robot's driver, the cameras and the leader arms that the settings name. Nothing runs until each is started, and starting moves
 * nothing. A plug-in that cannot be loaded throws {@link ConfigException} or {@link Failure}.
 */
public record Hardware(Robot robot, Cameras cameras, LeaderArms leaders) {
    public static Hardware of(Settings settings, Clock clock) {
        Robot robot = settings.driver().create(settings.profile(), clock);
        return new Hardware(
                robot,
                new Cameras(settings.cameras(), robot, clock),
                new LeaderArms(settings.leaders(), UsbSerialLine::open, clock));
    }

    public Optional<Servos> servos() {
        return robot instanceof Servos servos ? Optional.of(servos) : Optional.empty();
    }

    StateWriter.UsbArms usbArms() {
        return new StateWriter.UsbArms(servos().map(Servos::state), leaders.states());
    }
}
