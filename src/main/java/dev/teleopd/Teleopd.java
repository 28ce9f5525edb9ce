package dev.teleopd;

import dev.teleopd.config.Overrides;
import dev.teleopd.config.SettingsReader;
import dev.teleopd.daemon.Daemon;
import dev.teleopd.robot.Robot;
import java.nio.file.Path;
import java.util.Map;

/**
 * The daemon inside your own program.
 *
 * <pre>{@code
 * try (Teleopd teleopd = Teleopd.builder().robot(myRobot).camera("head", "feed").start()) {
 *     while (running) {
 *         teleopd.feed("head", 640, 360, nextPicture());
 *     }
 * }
 * }</pre>
 *
 * Its threads do not keep the JVM alive, and it installs no shutdown hook: close it yourself, which stops the base.
 */
public final class Teleopd implements AutoCloseable {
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

    /** What is set here overrides the settings file. The environment is not read. */
    public static final class Builder {
        private final Overrides overrides = new Overrides(Map.of());

        private Builder() {}

        /** A YAML settings file, as for {@code --config}. */
        public Builder config(Path file) {
            overrides.flag("config", file.toString());
            return this;
        }

        /** Your driver, instead of a built-in one. */
        public Builder robot(Robot robot) {
            overrides.robot(robot);
            return this;
        }

        /** Adds a camera, in track order, as for {@code --camera}. */
        public Builder camera(String name, String source) {
            overrides.camera(name + "=" + source);
            return this;
        }

        /** Throws a {@link RuntimeException} whose message names the cause if the daemon cannot start. */
        public Teleopd start() {
            return new Teleopd(new Daemon(new SettingsReader(overrides).read()));
        }
    }
}
