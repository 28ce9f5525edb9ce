package dev.teleopd.app.daemon;

import static java.util.Objects.requireNonNull;

import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.app.config.Settings;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.hardware.driver.mujoco.MujocoRobot;
import dev.teleopd.hardware.driver.plugin.GuardedRobot;
import dev.teleopd.hardware.driver.plugin.PluginLoader;
import dev.teleopd.hardware.driver.ros.RosCamera;
import dev.teleopd.hardware.driver.ros.RosRobot;
import dev.teleopd.hardware.driver.sim.Scene;
import dev.teleopd.hardware.driver.sim.SimRobot;
import dev.teleopd.hardware.driver.sim.render.SimSource;
import dev.teleopd.hardware.driver.sim.LogRobot;
import dev.teleopd.hardware.driver.tcp.TcpRobot;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The robot's driver and the cameras that the settings name. Nothing runs until each is started, and starting moves
 * nothing. A plug-in that cannot be loaded throws {@link ConfigException} or {@link Failure}.
 */
public record Hardware(Robot robot, Cameras cameras) {
    public static Hardware of(Settings settings, Clock clock) {
        RobotProfile profile = settings.profile();
        if (settings.driver() instanceof DriverSpec.Mujoco mujoco) {
            MujocoRobot robot = MujocoRobot.of(profile, mujoco.settings(), clock);
            return of(settings, robot, robot::scene, clock);
        }
        SimRobot sim = new SimRobot(
                profile, settings.driver() instanceof DriverSpec.Simulated spec ? spec.flaws() : Set.of(), clock);
        return of(settings, driver(settings, sim, clock), sim::scene, clock);
    }

    private static Hardware of(Settings settings, Robot robot, Supplier<Scene> scenes, Clock clock) {
        RobotProfile profile = settings.profile();
        return new Hardware(
                robot,
                new Cameras(
                        settings.cameras(),
                        camera -> camera.source() instanceof SourceSpec.Ros ros
                                ? new RosCamera(ros, camera, clock)
                                : new SimSource(
                                        scenes,
                                        profile.tree(),
                                        requireNonNull(profile.cameraLinks().get(camera.name())),
                                        camera),
                        clock));
    }

    private static Robot driver(Settings settings, SimRobot sim, Clock clock) {
        DriverSpec spec = settings.driver();
        if (spec instanceof DriverSpec.Tcp tcp) {
            return new TcpRobot(tcp.host(), tcp.port(), clock);
        }
        if (spec instanceof DriverSpec.Ros ros) {
            return new RosRobot(ros.address(), ros.profile(), settings.profile(), clock);
        }
        if (spec instanceof DriverSpec.Plugin plugin) {
            return new PluginLoader(plugin.directory()).load(plugin.name(), plugin.settings());
        }
        if (spec instanceof DriverSpec.Simulated simulated) {
            return simulated.logged() ? new LogRobot(sim, System.out) : sim;
        }
        return new GuardedRobot(((DriverSpec.Provided) spec).robot());
    }
}
