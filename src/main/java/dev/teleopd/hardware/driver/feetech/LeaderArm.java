package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.device.Leaders;
import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.hardware.driver.feetech.BusConnection.Reading;
import dev.teleopd.hardware.driver.feetech.model.BusProfile.JointServo;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.support.Clock;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads one leader arm. It never writes: an arm that has torque may be a follower on the wrong port, and would fall. */
final class LeaderArm {
    private final ArmSettings arm;
    private final ArmProfile shape;
    private final double scale;
    /** As in the browser, a leader's axes are the base's when all its joints are at zero. */
    private final Rotation toolFromOwn;

    private final BusConnection connection;
    private volatile Optional<String> problem = Optional.of("Connecting");

    LeaderArm(LeaderSettings settings, SerialLine.Opener opener, Clock clock, Consumer<String> warnings) {
        this.arm = settings.arm;
        this.shape = settings.shape;
        this.scale = settings.scale;
        this.toolFromOwn = shape.chain()
                .forward(new double[shape.chain().movingJoints().size()])
                .inverse()
                .rotation();
        this.connection = new BusConnection(arm, opener, clock, warnings);
    }

    Optional<Leaders.Lead> read() {
        try {
            return connection.poll(bus -> {}).flatMap(this::lead);
        } catch (IOException e) {
            problem = Optional.of(connection.failed(e));
            return Optional.empty();
        }
    }

    /** For any thread. */
    Optional<String> problem() {
        return problem;
    }

    void close() {
        connection.close();
    }

    private Optional<Leaders.Lead> lead(Reading reading) {
        if (arm.bus().ids().stream().anyMatch(reading::hasTorque)) {
            problem = Optional.of("The " + arm.label()
                    + "'s motors are on. If its port is not the follower's, hold it and switch its power off and on");
            return Optional.empty();
        }
        problem = Optional.empty();
        Map<String, Double> radians = new HashMap<>();
        double gripper = 0;
        for (JointServo joint : arm.bus().joints()) {
            double value = reading.calibration().radians(joint, reading.position(joint.id()));
            Range range = joint.joint().range();
            if (joint.gripper()) {
                gripper = Range.UNIT.clamp((value - range.min()) / (range.max() - range.min()));
            } else {
                radians.put(joint.joint().name(), value);
            }
        }
        Pose tool = shape.chain().forward(shape.chain().valuesIn(radians).orElseThrow());
        return Optional.of(new Leaders.Lead(
                Optional.of(
                        new Pose(tool.position().times(scale), tool.rotation().times(toolFromOwn))),
                CombinedInput.Axes.OWN,
                0,
                gripper,
                shape.leaderKind().map(kind -> new Leaders.Joints(kind, radians))));
    }
}
