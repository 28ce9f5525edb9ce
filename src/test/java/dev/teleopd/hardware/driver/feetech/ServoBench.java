package dev.teleopd.hardware.driver.feetech;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.control.Command;
import dev.teleopd.control.ControlOutputs;
import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.Notice;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Status;
import dev.teleopd.control.StopCause;
import dev.teleopd.control.Teleoperator;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Jog;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Control and the driver on a stepped clock, with emulated buses under their ports' names, and an operator with keys. */
final class ServoBench implements ControlOutputs, RobotListener {
    static final int SIDEWAYS = 1;
    static final int UP = 2;
    static final int GRIPPER = 6;
    static final int RIGHT_ARM = 7;
    static final int DRIVE = 15;

    final StepClock clock = new StepClock();
    final Map<String, EmulatedBus> plugged = new HashMap<>();
    final List<String> faults = new ArrayList<>();
    final List<String> messages = new ArrayList<>();
    final double[] keys = new double[20];
    final Path directory;
    Settings settings;
    FeetechRobot robot;
    int states;
    /** Without it the driver hears nothing more, as when control hangs. */
    boolean controlRuns = true;
    /** The greatest speed of any arm joint since it was last set to zero, in radians a second. */
    double fastest;

    private final Map<String, EmulatedLine> lines = new HashMap<>();
    private Teleoperator control;
    private Collection<BusThread> buses;

    ServoBench(Path directory) {
        this.directory = directory;
    }

    static Settings settings(Path directory, String driver, String... keys) {
        try {
            Path file = Files.writeString(
                    directory.resolve("settings.yaml"),
                    "robot:\n  driver: " + driver + "\n  calibration_dir: lerobot\n  " + String.join("\n  ", keys));
            return new SettingsReader(new Overrides(Map.of()).flag("config", file.toString())).read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Again, it is a restart after a kill. */
    void start(String driver, String... settingKeys) {
        settings = settings(directory, driver, settingKeys);
        robot = ((FeetechDriver) settings.driver()).create(settings.profile(), this::open, clock);
        control = new Teleoperator(
                settings.profile(),
                settings.profile(),
                () -> Devices.create(settings.profile().limits(), settings.handle()),
                clock,
                this);
        buses = robot.reportTo(this);
        Arrays.fill(keys, 0);
        run(0.6);
    }

    EmulatedLine open(Path port, int baudRate) throws IOException {
        String name = port.getFileName().toString();
        if (!plugged.containsKey(name)) {
            throw new IOException("There is nothing at " + name + ". Plug the arm's USB cable in");
        }
        lines.put(name, new EmulatedLine(plugged.get(name), clock, baudRate));
        return lines.get(name);
    }

    EmulatedBus unplug(String port) {
        lines.get(port).close();
        return plugged.remove(port);
    }

    void run(double seconds) {
        for (double end = clock.seconds() + seconds; clock.seconds() < end; ) {
            double next = clock.seconds() + 0.01;
            buses.forEach(BusThread::turn);
            if (controlRuns) {
                control.accept(new Jog.Reading(
                        clock.seconds(), Arrays.stream(keys).boxed().toList()));
                control.step();
            }
            buses.forEach(BusThread::turn);
            clock.advance(Math.max(0, next - clock.seconds()));
            plugged.values()
                    .forEach(bus -> bus.servos().stream()
                            .limit(5)
                            .forEach(servo -> fastest = Math.max(fastest, Math.abs(servo.speed()))));
        }
    }

    void command(Command command) {
        control.accept(new Event.Commanded(command));
        run(0.05);
    }

    /** To the ready pose, and then engaged. */
    void home() {
        command(Command.HOME_THEN_ARM);
        for (int i = 0; i < 200 && mode() == Mode.HOMING; i++) {
            run(0.1);
        }
        assertThat(mode()).as("after homing: %s", status().stopReason()).isEqualTo(Mode.ARM);
        run(1);
    }

    void press(int key, double amount, double seconds) {
        keys[key] = amount;
        run(seconds);
        keys[key] = 0;
        run(0.5);
    }

    Status status() {
        return control.status();
    }

    Mode mode() {
        return status().mode();
    }

    /** From the joints' true angles. */
    Vec3 tool(EmulatedBus bus) {
        return settings.profile()
                .toolPose(Side.LEFT, Arrays.copyOf(bus.angles(), 5))
                .position();
    }

    @Override
    public void send(RobotCommand command) {
        command.sendTo(robot);
    }

    @Override
    public void report(Notice notice) {}

    @Override
    public void onState(RobotState state) {
        states++;
        if (controlRuns) {
            control.accept(new Event.RobotReported(state));
        }
    }

    @Override
    public void onMessage(String text) {
        messages.add(text);
    }

    @Override
    public void onFault(String reason) {
        faults.add(reason);
        // In service control has its own thread, and does not stall while the bus waits for a reply.
        control.halt(StopCause.ROBOT, reason);
        control.accept(new Event.RobotFailed(reason));
    }
}
