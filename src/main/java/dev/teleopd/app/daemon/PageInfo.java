package dev.teleopd.app.daemon;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.Settings;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.PoseJson;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.robot.Side;
import dev.teleopd.server.webrtc.IceSettings;
import dev.teleopd.support.Json;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What the page must know of the settings before it connects. */
final class PageInfo {
    private PageInfo() {}

    static ObjectNode of(Settings settings) {
        RobotProfile profile = settings.profile();
        ObjectNode info = Json.object()
                .put("robot", profile.name())
                .put("simulated", settings.driver().hasScene());
        settings.cameras().stream().map(CameraSettings::name).forEach(info.putArray("cameras")::add);
        profile.arms().keySet().stream().map(Side::key).forEach(info.putArray("arms")::add);
        profile.lift()
                .ifPresent(lift -> info.putObject("lift")
                        .put("min", lift.range().min())
                        .put("max", lift.range().max()));
        profile.base()
                .ifPresent(base -> info.putObject("base")
                        .put("linear", base.linearSpeed())
                        .put("lateral", base.lateralSpeed())
                        .put("angular", base.angularSpeed()));
        info.put("head", profile.head().isPresent())
                .put("recording", settings.learning().recording().isPresent())
                .put("policy", settings.learning().policy().isPresent());
        ObjectNode handles = info.putObject("handles")
                .put("span", span(settings.handle().left().values()));
        settings.handle().left().keySet().forEach(handles.putArray("left")::add);
        settings.handle().right().keySet().forEach(handles.putArray("right")::add);
        ObjectNode model = model(profile.tree());
        ObjectNode hands = model.putObject("toolFromHand");
        profile.arms()
                .forEach((side, arm) -> hands.set(side.key(), PoseJson.write(new Pose(Vec3.ZERO, arm.toolFromHand()))));
        info.set("model", model);
        ArrayNode servers = info.putArray("iceServers");
        for (IceSettings.Server server : settings.ice().servers(Instant.now())) {
            ObjectNode node =
                    servers.addObject().put("username", server.username()).put("credential", server.credential());
            server.urls().forEach(node.putArray("urls")::add);
        }
        return info;
    }

    /** The URDF as the daemon has read it, so that the page needs no parser of its own. */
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

    /** The handle's width in edges of its smallest marker, from which the page sizes its search windows. */
    private static double span(Collection<List<Vec3>> markers) {
        List<Vec3> corners = markers.stream().flatMap(List::stream).toList();
        double width = corners.stream()
                .flatMapToDouble(corner -> corners.stream().mapToDouble(corner::distanceTo))
                .max()
                .orElseThrow();
        return width
                / markers.stream()
                        .mapToDouble(marker -> marker.get(0).distanceTo(marker.get(1)))
                        .min()
                        .orElseThrow();
    }
}
