package dev.teleopd.server.protocol;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.support.Json;
import java.util.Locale;
import java.util.Objects;

/** The URDF as the daemon has read it, so that the page's 3D view needs no parser of its own. */
public final class ModelJson {
    private ModelJson() {}

    public static ObjectNode of(RobotProfile profile) {
        ObjectNode model = model(profile.tree());
        ObjectNode hands = model.putObject("toolFromHand");
        profile.arms()
                .forEach((side, arm) -> hands.set(side.key(), PoseJson.write(new Pose(Vec3.ZERO, arm.toolFromHand()))));
        return model;
    }

    private static ObjectNode model(KinematicTree tree) {
        ObjectNode model = Json.object().put("root", tree.root());
        ArrayNode joints = model.putArray("joints");
        for (Joint joint : tree.joints()) {
            Joint.Mimic source = Objects.requireNonNullElse(joint.mimic(), new Joint.Mimic(joint.name(), 1, 0));
            ObjectNode node = joints.addObject()
                    .put("parent", joint.parent())
                    .put("child", joint.child())
                    .put("slides", joint.kind() == Joint.Kind.PRISMATIC)
                    .put("value", source.joint())
                    .put("multiplier", source.multiplier())
                    .put("offset", source.offset());
            node.set("origin", PoseJson.write(joint.origin()));
            node.putArray("axis")
                    .add(joint.axis().x())
                    .add(joint.axis().y())
                    .add(joint.axis().z());
        }
        ArrayNode solids = model.putArray("solids");
        tree.visuals()
                .forEach((link, visuals) -> visuals.forEach(solid -> {
                    ObjectNode node = solids.addObject()
                            .put("link", link)
                            .put("shape", solid.shape().name().toLowerCase(Locale.ROOT))
                            .put("rgb", solid.rgb());
                    node.set("pose", PoseJson.write(solid.pose()));
                    node.putArray("size")
                            .add(solid.size().x())
                            .add(solid.size().y())
                            .add(solid.size().z());
                }));
        return model;
    }
}
