package dev.teleopd.daemon;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.camera.CameraSettings;
import dev.teleopd.config.DriverSpec;
import dev.teleopd.config.Settings;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Json;
import java.util.Collection;
import java.util.List;

/** What the page must know of the settings before it connects. */
final class PageInfo {
    private PageInfo() {}

    static ObjectNode of(Settings settings) {
        RobotProfile profile = settings.profile();
        ObjectNode info = Json.object()
                .put("robot", profile.name())
                .put("simulated", settings.driver() instanceof DriverSpec.Simulated);
        settings.cameras().stream().map(CameraSettings::name).forEach(info.putArray("cameras")::add);
        profile.arms().keySet().stream().map(Side::key).forEach(info.putArray("arms")::add);
        info.putObject("lift")
                .put("min", profile.lift().range().min())
                .put("max", profile.lift().range().max());
        info.putObject("base")
                .put("linear", profile.base().linearSpeed())
                .put("angular", profile.base().angularSpeed());
        ObjectNode handles = info.putObject("handles")
                .put("span", span(settings.handle().left().values()));
        settings.handle().left().keySet().forEach(handles.putArray("left")::add);
        settings.handle().right().keySet().forEach(handles.putArray("right")::add);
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
