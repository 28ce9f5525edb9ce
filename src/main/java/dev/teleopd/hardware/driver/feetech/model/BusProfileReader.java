package dev.teleopd.hardware.driver.feetech.model;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.robot.Side;
import dev.teleopd.support.ConfigValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a profile's section {@code feetech}, which {@code so101.yaml} and {@code lekiwi.yaml} explain. */
public final class BusProfileReader {
    public static final String SECTION = "feetech";
    private static final Map<String, Integer> MODELS = Map.of("sts3215", 777, "sts3250", 2825, "sm8512bl", 11272);

    private final ConfigValue section;
    private final Set<Integer> ids = new HashSet<>();

    private BusProfileReader(ConfigValue section) {
        this.section = section;
    }

    /** A bus for each arm, the left one first. Wheels are on the first. */
    public static List<BusProfile> read(ConfigValue profileFile, RobotProfile profile) {
        ConfigValue section =
                profileFile.get(SECTION).withKeys("model", "lerobot_name", "servos", "gripper_torque", "wheels");
        if (!section.isSet()) {
            throw section.error("is missing; it says which servo moves which joint, as in so101.yaml");
        }
        if (!profile.takesJoints()) {
            throw profileFile.get("commands").mustBe("joints for an arm on a servo bus");
        }
        if (profile.base().isPresent() != section.get("wheels").isSet()) {
            throw section.get("wheels").error("and the section base belong together; give both, or neither");
        }
        List<BusProfile> buses = new ArrayList<>();
        for (Side side : profile.arms().keySet()) {
            buses.add(new BusProfileReader(section).bus(profile, side, buses.isEmpty()));
        }
        return List.copyOf(buses);
    }

    private BusProfile bus(RobotProfile profile, Side side, boolean first) {
        ArmProfile arm = profile.arm(side);
        List<BusProfile.JointServo> joints = new ArrayList<>();
        arm.chain().movingJoints().forEach(joint -> joints.add(joint(joint, side, false)));
        profile.tree().joints().stream()
                .filter(joint -> joint.name().equals(arm.gripper().joint()))
                .forEach(joint -> joints.add(joint(joint, side, true)));
        ConfigValue name = section.get("lerobot_name").orText("so_follower");
        if (!name.asText().matches("\\w+")) {
            throw name.mustBe("a name of letters, digits and _, such as so_follower");
        }
        return new BusProfile(
                side,
                name.asText(),
                List.copyOf(joints),
                section.get("gripper_torque").asNumberOr(0.5, 0.05, 1),
                section.get("wheels").optional().filter(any -> first).map(this::wheels));
    }

    /** Both arms of a pair share their entries, which lack the side. */
    private BusProfile.JointServo joint(Joint joint, Side side, boolean gripper) {
        ConfigValue servos = section.get("servos");
        String name =
                servos.get(joint.name()).isSet() ? joint.name() : joint.name().replaceFirst("^" + side.key() + "_", "");
        ConfigValue entry = servos.get(name).withKeys("id", "model", "reversed", "full_turn");
        if (joint.kind() != Joint.Kind.REVOLUTE
                || Double.isInfinite(joint.range().max() - joint.range().min())) {
            throw entry.error(
                    "moves the joint " + joint.name() + ", which must be revolute, with limits; correct the URDF");
        }
        return new BusProfile.JointServo(
                servo(name, entry),
                joint,
                entry.get("reversed").orText("false").asBoolean(),
                entry.get("full_turn").orText("false").asBoolean(),
                gripper);
    }

    private Wheels wheels(ConfigValue wheels) {
        List<Wheels.Wheel> all = new ArrayList<>();
        ConfigValue servos = wheels.withKeys("radius", "distance", "servos").get("servos");
        servos.asMap().forEach((name, entry) -> {
            double[] direction =
                    entry.withKeys("id", "model", "rolls").get("rolls").asNumbers(2, 1);
            all.add(new Wheels.Wheel(servo(name, entry), direction[0], direction[1]));
        });
        if (all.size() < 3) {
            throw servos.mustBe("three omni wheels or more");
        }
        return new Wheels(
                List.copyOf(all),
                wheels.get("radius").asNumber(0.005, 1),
                wheels.get("distance").asNumber(0.01, 2));
    }

    private BusProfile.Servo servo(String name, ConfigValue entry) {
        int id = entry.get("id").asInt(0, 253);
        if (!ids.add(id)) {
            throw entry.get("id").error("is another servo's too; give each its own");
        }
        ConfigValue model = entry.get("model").or(section.get("model")).orText("sts3215");
        return new BusProfile.Servo(
                name,
                id,
                Optional.ofNullable(MODELS.get(model.lowerCase()))
                        .orElseThrow(() -> model.mustBe("sts3215, sts3250 or sm8512bl")));
    }
}
