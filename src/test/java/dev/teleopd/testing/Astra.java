package dev.teleopd.testing;

import dev.teleopd.app.config.HandleReader;
import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.control.tracking.CameraIntrinsics;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The built-in robot and handle, and what a perfect webcam sees of the handle. */
public final class Astra {
    public static final RobotProfile PROFILE = ProfileReader.read("astra");
    /** For tests on real threads, whose deadlines a busy machine must not trip. */
    public static final RobotProfile PATIENT_PROFILE =
            with(PROFILE, false, new Limits(1, 4, 1, 0.15, 0.6, 0.25, 0.25, 10, 10, 10, 20));

    public static final HandleShape HANDLE = HandleReader.read("astra");
    public static final CameraIntrinsics LENS =
            new CameraIntrinsics(900, 900, 640, 360, List.of(0.0, 0.0, 0.0, 0.0, 0.0));
    public static final Rotation UPRIGHT = Rotation.fromRollPitchYaw(1.9, 0, 0);

    private Astra() {}

    public static RobotProfile with(RobotProfile robot, boolean takesJoints, Limits limits) {
        return new RobotProfile(
                robot.name(),
                robot.tree(),
                robot.arms(),
                takesJoints,
                robot.lift(),
                robot.head(),
                robot.base(),
                limits,
                robot.cameraLinks(),
                robot.simPosition(),
                robot.lerobot());
    }

    /** The markers that face the camera, the most frontal first. */
    public static List<MarkerFrame.Marker> markers(Map<Integer, List<Vec3>> shape, Pose pose) {
        return shape.entrySet().stream()
                .filter(marker -> facing(marker.getValue(), pose) > 0.3)
                .sorted(Comparator.comparingDouble(marker -> -facing(marker.getValue(), pose)))
                .map(marker -> new MarkerFrame.Marker(
                        marker.getKey(),
                        marker.getValue().stream()
                                .map(pose::apply)
                                .flatMap(point -> Stream.of(
                                        LENS.cx() + LENS.fx() * point.x() / point.z(),
                                        LENS.cy() + LENS.fy() * point.y() / point.z()))
                                .toList()))
                .toList();
    }

    public static MarkerFrame frame(Map<Side, Pose> hands) {
        List<MarkerFrame.Marker> markers = new ArrayList<>();
        hands.forEach(
                (side, pose) -> markers.addAll(markers(side == Side.LEFT ? HANDLE.left() : HANDLE.right(), pose)));
        return new MarkerFrame(LENS, markers);
    }

    private static double facing(List<Vec3> corners, Pose pose) {
        Vec3 normal = corners.get(1)
                .minus(corners.get(0))
                .cross(corners.get(0).minus(corners.get(3)))
                .unit();
        return -pose.rotation()
                .apply(normal)
                .dot(pose.apply(corners.get(0).plus(corners.get(2)).times(0.5)).unit());
    }
}
