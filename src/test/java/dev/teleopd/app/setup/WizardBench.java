package dev.teleopd.app.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.hardware.driver.feetech.EmulatedLine;
import dev.teleopd.hardware.driver.feetech.emulator.Condition;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedBus;
import dev.teleopd.hardware.driver.feetech.emulator.EmulatedServo;
import dev.teleopd.hardware.driver.feetech.emulator.Kit;
import dev.teleopd.hardware.driver.feetech.emulator.Register;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.hardware.driver.feetech.model.CalibrationFiles;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.Json;
import dev.teleopd.testing.StepClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The wizard on emulated buses, and the user who works it. */
final class WizardBench {
    static final List<String> SWEPT = List.of("shoulder_pan", "shoulder_lift", "elbow_flex", "wrist_flex", "gripper");

    final StepClock clock = new StepClock();
    final Path directory;
    final Map<String, String> environment = new HashMap<>();
    final Set<String> opened = new HashSet<>();
    /** How many more packets reach the servos. */
    int packetsLeft = Integer.MAX_VALUE;

    Wizard wizard;
    private final Map<Path, EmulatedBus> buses = new HashMap<>();

    WizardBench(Path directory) throws IOException {
        this.directory = directory;
        Files.createDirectories(directory.resolve("dev"));
        environment.put("TELEOPD_STATE_DIR", directory.resolve("state").toString());
        environment.put("TELEOPD_CALIBRATION_DIR", directory.resolve("lerobot").toString());
        environment.put("TELEOPD_PORT_PATTERN", directory.resolve("dev/tty*").toString());
        environment.put(
                "TELEOPD_CAMERA_PATTERN", directory.resolve("dev/video*").toString());
    }

    String port(int number) {
        return directory.resolve("dev/tty" + number).toString();
    }

    EmulatedBus plug(Kit kit, Condition condition) throws IOException {
        EmulatedBus bus = kit.build(clock, condition, 7 + buses.size());
        buses.put(Files.createFile(Path.of(port(buses.size()))), bus);
        return bus;
    }

    SettingsReader settings() {
        return new SettingsReader(new Overrides(environment));
    }

    ConfigValue saved() {
        return settings().setup().saved().get("robot");
    }

    Path file(String name) {
        return directory.resolve("lerobot").resolve(name);
    }

    /** Without closing the last one, as after a kill. */
    void start() {
        wizard = new Wizard(settings().setup(), Optional.empty(), this::open, new CameraPreviews(clock), clock);
        wizard.poll();
    }

    JsonNode state() {
        return wizard.state();
    }

    String step() {
        return state().path("step").asText();
    }

    /** Returns the question, if there is one. Arguments are names and values in turn. */
    String act(String action, Object... arguments) {
        ObjectNode body = Json.object();
        for (int i = 0; i < arguments.length; i += 2) {
            body.set((String) arguments[i], new ObjectMapper().valueToTree(arguments[i + 1]));
        }
        return wizard.act(new Action(action, body)).at("/question/text").asText();
    }

    void pass(double seconds) {
        clock.advance(seconds);
        wizard.poll();
    }

    /** From the start to after the ports. */
    void connect(String robot, boolean leaders) {
        start();
        act("robot", "name", robot, "leaders", leaders);
        probe();
        act("ports-done");
    }

    void probe() {
        act("probe", "ports", buses.keySet().stream().map(Path::toString).toList());
    }

    /** As a hand does: not all at once. */
    void move(EmulatedBus bus, String joint, double radians) {
        double from = bus.servo(joint).angle();
        for (int i = 1; i <= 4; i++) {
            bus.servo(joint).moveByHand(from + (radians - from) * i / 4);
            pass(0.002);
        }
    }

    void poseInTheMiddle(EmulatedBus bus) {
        SWEPT.forEach(joint -> move(bus, joint, 0));
        move(bus, "wrist_roll", 0);
    }

    void sweep(EmulatedBus bus, List<String> joints) {
        joints.forEach(joint -> List.of(-2.0, 2.0, 0.0).forEach(radians -> move(bus, joint, radians)));
    }

    /** From the middle pose to the directions. */
    void measure(EmulatedBus bus) {
        poseInTheMiddle(bus);
        act("middle");
        sweep(bus, SWEPT);
        assertThat(act("sweep")).isEmpty();
        assertThat(step()).isEqualTo("directions");
    }

    /** From the last arm's directions. */
    void finish() {
        act("directions");
        act("cameras-done");
        assertThat(act("save")).isEmpty();
        assertThat(wizard.hasEnded()).isTrue();
        assertNothingCouldMove();
    }

    void assertNothingCouldMove() {
        buses.values()
                .forEach(bus -> assertThat(bus.writes())
                        .noneMatch(write -> write.register().name().startsWith("GOAL")
                                || (write.register() == Register.TORQUE_ENABLE && write.value() != 0)));
    }

    static Calibration registers(EmulatedBus bus) {
        Map<String, Calibration.Motor> motors = new LinkedHashMap<>();
        bus.servos()
                .forEach(servo -> motors.put(
                        servo.joint.name,
                        new Calibration.Motor(
                                servo.get(Register.ID),
                                servo.get(Register.HOMING_OFFSET),
                                servo.get(Register.MIN_POSITION),
                                servo.get(Register.MAX_POSITION))));
        return new Calibration(motors);
    }

    /** By LeRobot's formula, from what the servo itself reports after a power cycle. */
    void assertCalibrated(EmulatedBus bus, Path file) {
        bus.powerCycle();
        assertThat(CalibrationFiles.read(file)).isEqualTo(registers(bus));
        for (EmulatedServo servo : bus.servos().subList(0, 5)) {
            for (double radians : new double[] {-1.6, 0, 1.6}) {
                servo.moveByHand(radians);
                double middle = (servo.get(Register.MIN_POSITION) + servo.get(Register.MAX_POSITION)) / 2.0;
                double degrees = (Math.floorMod(servo.get(Register.POSITION), 4096) - middle) * 360 / 4095;
                assertThat(degrees).as(servo.joint.name).isCloseTo(Math.toDegrees(radians), within(0.2));
            }
        }
    }

    static void stiffen(EmulatedBus bus) {
        for (EmulatedServo servo : bus.servos()) {
            servo.set(Register.GOAL_POSITION, servo.get(Register.POSITION));
            servo.set(Register.TORQUE_ENABLE, 1);
        }
    }

    private SerialLine open(Path port, int baud) throws IOException {
        opened.add(port.toString());
        EmulatedLine line = new EmulatedLine(buses.get(port), clock, baud);
        return new SerialLine() {
            @Override
            public void write(byte[] bytes) throws IOException {
                if (packetsLeft-- <= 0) {
                    line.close();
                }
                line.write(bytes);
            }

            @Override
            public byte[] read(double timeoutSeconds) throws IOException {
                return line.read(timeoutSeconds);
            }

            @Override
            public void close() {
                line.close();
            }
        };
    }
}
