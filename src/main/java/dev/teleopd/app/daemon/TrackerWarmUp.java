package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.control.tracking.CameraIntrinsics;
import dev.teleopd.control.tracking.HandleTracker;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the tracker on made-up frames before the control thread starts. Its first real frame would otherwise wait for
 * classes and native code to load, long enough to trip the watchdog on a small computer.
 */
final class TrackerWarmUp {
    private static final CameraIntrinsics LENS = new CameraIntrinsics(900, 900, 640, 360, List.of(0.0, 0.0, 0.0, 0.0));
    private static final int FRAMES = 60;

    private TrackerWarmUp() {}

    static void run(Settings settings) {
        Map<Integer, List<Vec3>> markers = settings.handle().left();
        HandleTracker tracker =
                new HandleTracker(markers, settings.profile().limits().handleTimeout());
        for (int i = 0; i < FRAMES; i++) {
            Pose pose = new Pose(new Vec3(0, 0, 0.5), Rotation.fromRollPitchYaw(2, 0.02 * i, 0));
            List<MarkerFrame.Marker> seen = markers.entrySet().stream()
                    .map(marker -> new MarkerFrame.Marker(
                            marker.getKey(),
                            marker.getValue().stream()
                                    .map(pose::apply)
                                    .flatMap(point -> Stream.of(
                                            LENS.cx() + LENS.fx() * point.x() / point.z(),
                                            LENS.cy() + LENS.fy() * point.y() / point.z()))
                                    .toList()))
                    .toList();
            tracker.update(new MarkerFrame(LENS, seen), i / 30.0);
        }
    }
}
