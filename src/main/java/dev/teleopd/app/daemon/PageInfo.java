package dev.teleopd.app.daemon;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.Settings;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ModelJson;
import dev.teleopd.server.webrtc.IceSettings;
import dev.teleopd.support.Json;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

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
        info.set("model", ModelJson.of(profile));
        ArrayNode servers = info.putArray("iceServers");
        for (IceSettings.Server server : settings.ice().servers(Instant.now())) {
            ObjectNode node =
                    servers.addObject().put("username", server.username()).put("credential", server.credential());
            server.urls().forEach(node.putArray("urls")::add);
        }
        return info;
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
