package dev.teleopd;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.app.daemon.Daemon;
import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.Side;
import dev.teleopd.server.http.Role;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The daemon inside your own program.
 *
 * <pre>{@code
 * try (Teleopd teleopd = Teleopd.builder()
 *         .onStart(listener -> sdk.onMeasurement(joints -> listener.onState(RobotState.EMPTY.withJoints(joints))))
 *         .onArm((side, goal) -> sdk.servoTo(side, goal.baseFromTool()))
 *         .camera("head", "feed")
 *         .start()) {
 *     while (running) {
 *         teleopd.feed("head", 640, 360, nextPicture());
 *     }
 * }
 * }</pre>
 *
 * Its threads do not keep the JVM alive, and it installs no shutdown hook: close it yourself, which stops the base.
 */
public final class Teleopd implements AutoCloseable {
    /** {@link Robot#driveBase(double, double, double)}. */
    @FunctionalInterface
    public interface HolonomicBase {
        void drive(double forward, double left, double turn);
    }

    private final Daemon daemon;

    private Teleopd(Daemon daemon) {
        this.daemon = daemon;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The port that it listens on. */
    public int port() {
        return daemon.port();
    }

    /** The access code with which an operator signs in; empty if the settings ask for none. Keep it out of logs. */
    public Optional<String> operatorCode() {
        return daemon.access().codes().map(codes -> codes.code(Role.OPERATOR));
    }

    /**
     * Shows a picture on a camera whose source is {@code feed}. Any thread may call it. The picture is copied, and one that
     * has not been sent yet is replaced. A camera that is not fed for half a second shows "no signal".
     *
     * @param rgb red, green and blue of each pixel, row by row
     * @throws IllegalArgumentException if there is no such camera, or the array does not fit the size
     */
    public void feed(String camera, int width, int height, byte[] rgb) {
        daemon.cameras().feed(camera, width, height, rgb);
    }

    /** Stops the base, closes the robot's driver, and frees the port and the cameras, within two seconds. */
    @Override
    public void close() {
        daemon.close();
    }

    /**
     * What is set here overrides the settings file. The environment is not read.
     *
     * <p>Give the robot as a {@link Robot}, or as callbacks, each of which has the contract of the method that it names.
     * Callbacks need {@link #onStart}, and {@link #onArm} or {@link #onJoints} as the profile says.
     */
    public static final class Builder {
        private final Overrides overrides = new Overrides(Map.of());
        private @Nullable Robot robot;
        private @Nullable CallbackRobot callbacks;

        private Builder() {}

        /** A YAML settings file, as for {@code --config}. */
        public Builder config(Path file) {
            overrides.flag("config", file.toString());
            return this;
        }

        /** A built-in profile's name or a file's path, as for {@code --profile}. */
        public Builder profile(String nameOrPath) {
            overrides.flag("profile", nameOrPath);
            return this;
        }

        /** As for {@code --bind} and {@code --port}. */
        public Builder listen(String address, int port) {
            overrides.flag("bind", address).flag("port", Integer.toString(port));
            return this;
        }

        /** Holds the certificate, the access codes and the emergency stop's latch, as for {@code --state-dir}. */
        public Builder stateDirectory(Path directory) {
            overrides.flag("state-dir", directory.toString());
            return this;
        }

        /** Your driver, instead of a built-in one. */
        public Builder robot(Robot driver) {
            robot = driver;
            return this;
        }

        /** {@link Robot#start}: keep the listener, and report the robot's state to it. */
        public Builder onStart(Consumer<RobotListener> callback) {
            callbacks().onStart = callback;
            return this;
        }

        /** {@link Robot#moveArm}. */
        public Builder onArm(BiConsumer<Side, ArmGoal> callback) {
            callbacks().onArm = callback;
            return this;
        }

        /** {@link Robot#moveJoints}. */
        public Builder onJoints(BiConsumer<Side, Map<String, Double>> callback) {
            callbacks().onJoints = callback;
            return this;
        }

        /** {@link Robot#moveGripper}. */
        public Builder onGripper(ObjDoubleConsumer<Side> callback) {
            callbacks().onGripper = callback;
            return this;
        }

        /** {@link Robot#moveHead}: pan, then tilt. */
        public Builder onHead(BiConsumer<Double, Double> callback) {
            callbacks().onHead = callback;
            return this;
        }

        /** {@link Robot#driveBase(double, double)}: linear, then angular. The base must stop by itself when the calls cease. */
        public Builder onBase(BiConsumer<Double, Double> callback) {
            callbacks().onBase = callback;
            return this;
        }

        /** Called instead of {@link #onBase}, for a base that also moves sideways. */
        public Builder onHolonomicBase(HolonomicBase callback) {
            callbacks().onHolonomicBase = callback;
            return this;
        }

        /** {@link Robot#reset}. */
        public Builder onReset(Runnable callback) {
            callbacks().onReset = callback;
            return this;
        }

        /** {@link Robot#done}. */
        public Builder onDone(Runnable callback) {
            callbacks().onDone = callback;
            return this;
        }

        /** {@link Robot#close}. */
        public Builder onClose(Runnable callback) {
            callbacks().onClose = callback;
            return this;
        }

        /** {@link Robot#kinematics}. */
        public Builder kinematics(Kinematics kinematics) {
            callbacks().kinematics = kinematics;
            return this;
        }

        /** Adds a camera, in track order, as for {@code --camera}. */
        public Builder camera(String name, String source) {
            overrides.camera(name + "=" + source);
            return this;
        }

        /**
         * Throws a {@link RuntimeException} whose message names the cause if the daemon cannot start. It then holds no port,
         * dataset or thread, and has closed the robot only if it had started it.
         */
        public Teleopd start() {
            if (robot != null && callbacks != null) {
                throw new IllegalStateException("the builder has both a robot and callbacks; give one or the other");
            }
            Optional.ofNullable(robot == null ? callbacks : robot).ifPresent(overrides::robot);
            Settings settings = new SettingsReader(overrides).read();
            if (callbacks != null) {
                callbacks.check(settings.profile().takesJoints());
            }
            return new Teleopd(new Daemon(settings));
        }

        private CallbackRobot callbacks() {
            if (callbacks == null) {
                callbacks = new CallbackRobot();
            }
            return callbacks;
        }
    }
}
