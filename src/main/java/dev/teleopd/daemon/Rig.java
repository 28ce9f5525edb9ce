package dev.teleopd.daemon;

import static java.util.Objects.requireNonNull;

import dev.teleopd.camera.Cameras;
import dev.teleopd.config.DriverSpec;
import dev.teleopd.config.Settings;
import dev.teleopd.driver.LogRobot;
import dev.teleopd.driver.TcpRobot;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.render.SimSource;
import dev.teleopd.robot.Robot;
import dev.teleopd.sim.SimRobot;
import dev.teleopd.support.Clock;

/** The robot's driver and the cameras that the settings name. Nothing runs until each is started. */
public record Rig(Robot robot, Cameras cameras) {
    public static Rig of(Settings settings, Clock clock) {
        RobotProfile profile = settings.profile();
        SimRobot sim = new SimRobot(profile, clock);
        return new Rig(
                driver(settings.driver(), sim),
                new Cameras(
                        settings.cameras(),
                        camera -> new SimSource(
                                sim::scene,
                                profile.tree(),
                                requireNonNull(profile.cameraLinks().get(camera.name())),
                                camera),
                        clock));
    }

    private static Robot driver(DriverSpec spec, SimRobot sim) {
        if (spec instanceof DriverSpec.Tcp tcp) {
            return new TcpRobot(tcp.host(), tcp.port());
        }
        if (spec instanceof DriverSpec.Simulated simulated) {
            return simulated.logged() ? new LogRobot(sim, System.out) : sim;
        }
        return ((DriverSpec.Provided) spec).robot();
    }
}
