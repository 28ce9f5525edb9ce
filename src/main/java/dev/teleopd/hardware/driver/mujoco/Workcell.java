package dev.teleopd.hardware.driver.mujoco;

import static java.util.Objects.requireNonNull;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Room;
import java.util.Map;

/**
 * Where the robot, the cube and the bin stand in the room. Robots differ in size, so the cube suits the first arm's
 * gripper, and lies beside that hand's home.
 *
 * @param cube its centre at the start
 */
record Workcell(Vec3 robot, Vec3 cube, double cubeSide, Box bin) {
    /** Seen from the arm's base, the cube is this far to the left of the hand's home, and the bin to its right. */
    private static final double CUBE_BEARING_RADIANS = 0.25;

    private static final double BIN_BEARING_RADIANS = -0.55;
    private static final double SHARE_OF_HOME_DISTANCE = 0.85;
    /** An arm whose home is folded would meet its own base before it reached a cube so near. */
    private static final double MIN_SHARE_OF_ARM_LENGTH = 0.38;

    static Workcell of(RobotProfile profile) {
        ArmProfile arm = profile.arms().values().iterator().next();
        Vec3 hand = arm.chain()
                .forward(arm.homeJoints(Posture.READY, profile.startLift()))
                .apply(arm.gripper().toolFromGrasp());
        double top = Room.TABLE.z().max();
        boolean belongsOnTable =
                profile.simPosition().equals(Vec3.ZERO) && profile.base().isEmpty() && hand.z() < top;
        Vec3 robot = belongsOnTable ? new Vec3(Room.TABLE.x().min(), 0, top) : profile.simPosition();
        boolean worksOnTable = robot.z() + hand.z() > top;

        double length = arm.chain().movingJoints().stream()
                .mapToDouble(joint -> joint.origin().position().norm())
                .sum();
        Vec3 mount = requireNonNull(profile.tree()
                        .linkPoses(Map.of())
                        .get(arm.chain().movingJoints().get(0).parent()))
                .position();
        Vec3 reach = hand.minus(mount);
        double distance =
                Math.max(MIN_SHARE_OF_ARM_LENGTH * length, SHARE_OF_HOME_DISTANCE * Math.hypot(reach.x(), reach.y()));
        double bearing = Math.atan2(reach.y(), reach.x());
        double side = 0.75 * arm.gripper().open();
        double half = 2 * side;
        Vec3 cube = place(robot.plus(mount), distance, bearing + CUBE_BEARING_RADIANS, worksOnTable, half);
        Vec3 bin = place(robot.plus(mount), distance, bearing + BIN_BEARING_RADIANS, worksOnTable, half);
        // The open fingers need room between the two.
        double apart = half + 3 * side;
        if (Math.max(Math.abs(cube.x() - bin.x()), Math.abs(cube.y() - bin.y())) < apart) {
            bin = new Vec3(bin.x(), cube.y() - Math.copySign(apart, cube.y()), bin.z());
        }
        return new Workcell(
                robot,
                cube.plus(Vec3.Z.times(side / 2)),
                side,
                new Box(
                        new Range(bin.x() - half, bin.x() + half),
                        new Range(bin.y() - half, bin.y() + half),
                        new Range(bin.z(), bin.z() + 1.3 * side)));
    }

    /** A camera that looks over the robot's left shoulder at the cube and the bin. */
    Pose overview() {
        Vec3 subject = cube.plus(bin.centre()).times(0.5);
        double distance = Math.hypot(subject.x() - robot.x(), subject.y() - robot.y());
        Rotation direction = Rotation.fromRollPitchYaw(0, 0.45, -1.05);
        return new Pose(
                subject.plus(Vec3.Z.times(0.45 * distance)).minus(direction.apply(Vec3.X.times(2.2 * distance))),
                direction);
    }

    /** A point on the table or on the floor. */
    private static Vec3 place(Vec3 robot, double distance, double bearing, boolean onTable, double margin) {
        Vec3 point = robot.plus(Rotation.fromRollPitchYaw(0, 0, bearing).apply(Vec3.X.times(distance)));
        return onTable
                ? new Vec3(
                        inside(Room.TABLE.x(), margin).clamp(point.x()),
                        inside(Room.TABLE.y(), margin).clamp(point.y()),
                        Room.TABLE.z().max())
                : new Vec3(point.x(), point.y(), 0);
    }

    private static Range inside(Range range, double margin) {
        return new Range(range.min() + margin, range.max() - margin);
    }
}
