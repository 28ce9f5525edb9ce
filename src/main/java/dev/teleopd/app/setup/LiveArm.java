package dev.teleopd.app.setup;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Range;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.server.protocol.ModelJson;
import java.util.HashSet;
import java.util.Set;

/** Writes the 3D model's pose and the joints' bars, as {@code Live} in static/src/setup/state.ts has them. */
final class LiveArm {
    /** Enough to show which jaw moves. */
    private static final double MIDDLE_POSE_OPENING = 0.35;

    private static final int DIMMED_RGB = 0x39414f;

    private final BusProfile bus;
    private final ObjectNode pose;
    private final ObjectNode bars;

    LiveArm(BusProfile bus, ObjectNode live) {
        this.bus = bus;
        this.pose = live.putObject("pose");
        this.bars = live.putObject("bars");
    }

    /** Of a pair, the other arm is dimmed. */
    static ObjectNode model(Role role) {
        Set<String> dimmed = new HashSet<>();
        role.profile().arms().values().stream()
                .map(arm -> arm.chain().movingJoints().get(0))
                .filter(first ->
                        !first.name().equals(role.bus().joints().get(0).joint().name()))
                .forEach(first -> addLinks(role.profile().tree(), first.child(), dimmed));
        ObjectNode model = ModelJson.of(role.profile());
        model.path("solids").forEach(solid -> {
            if (dimmed.contains(solid.path("link").asText())) {
                ((ObjectNode) solid).put("rgb", DIMMED_RGB);
            }
        });
        return model;
    }

    private static void addLinks(KinematicTree tree, String link, Set<String> links) {
        links.add(link);
        tree.joints().stream()
                .filter(joint -> joint.parent().equals(link))
                .forEach(joint -> addLinks(tree, joint.child(), links));
    }

    void showMiddlePose() {
        for (BusProfile.JointServo joint : bus.joints()) {
            Range range = joint.joint().range();
            pose.put(
                    joint.joint().name(),
                    joint.gripper() ? range.min() + MIDDLE_POSE_OPENING * (range.max() - range.min()) : 0);
        }
    }

    /** A bar is as long as the expected range, and shifts so as to hold all that was swept. */
    void showSweep(ArmReading reading, ArmSweep sweeps) {
        showPose(reading, sweeps.estimate());
        for (BusProfile.JointServo joint : sweeps.swept()) {
            Sweep sweep = sweeps.of(joint);
            double length = Math.max(sweep.span(), ArmSweep.expectedTicks(joint));
            double start = Math.max(sweep.high() - length, Math.min(sweep.low(), sweep.middle() - length / 2));
            bar(joint, (sweep.unwrap(reading.encoder(joint)) - start) / length, sweeps.progress(joint))
                    .put("from", (sweep.low() - start) / length)
                    .put("to", (sweep.high() - start) / length)
                    .put("done", sweeps.isComplete(joint));
        }
    }

    /** A bar grows from the joint's zero, or from the closed gripper. */
    void showAngles(ArmReading reading, Calibration calibration) {
        showPose(reading, calibration);
        for (BusProfile.JointServo joint : bus.joints()) {
            Range range = joint.joint().range();
            double radians = pose.path(joint.joint().name()).doubleValue();
            double at = Math.max(0, Math.min(1, (radians - range.min()) / (range.max() - range.min())));
            double origin = joint.gripper() ? 0 : -range.min() / (range.max() - range.min());
            bar(joint, at, joint.gripper() ? Math.round(100 * at) + " %" : Math.round(Math.toDegrees(radians)) + "°")
                    .put("from", Math.min(origin, at))
                    .put("to", Math.max(origin, at))
                    .put("done", false);
        }
    }

    private void showPose(ArmReading reading, Calibration calibration) {
        bus.joints()
                .forEach(joint -> pose.put(
                        joint.joint().name(), calibration.radians(joint, reading.position(joint, calibration))));
    }

    private ObjectNode bar(BusProfile.JointServo joint, double at, String text) {
        return bars.putObject(joint.joint().name()).put("at", at).put("text", text);
    }
}
