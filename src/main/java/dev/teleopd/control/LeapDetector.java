package dev.teleopd.control;

import dev.teleopd.control.profile.Limits;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.Locale;
import java.util.Optional;

/**
 * Finds where two reports in a row differ by more than the robot can move. A part that only comes nearer to its goal has
 * not leapt, however fast: reports bunch in transit, and a freed arm springs to its goal.
 */
final class LeapDetector {
    /** Reports are timed by their arrival, which is this inexact. */
    private static final double JITTER_SECONDS = 0.02;
    /** After a longer gap the robot could be anywhere, and a lie must not pass for that. */
    private static final double MAX_SECONDS = 0.1;
    /** An arm overshoots, and may be pushed. */
    private static final double SPEED_MARGIN = 1.5;

    private static final double SLACK_METRES = 0.01;
    private static final double SLACK_RADIANS = 0.05;
    /** Of the gripper's whole travel. */
    private static final double MAX_GRIPPER_STEP = 0.4;

    private static final double MAX_HEAD_STEP_RADIANS = 0.5;

    /** Only an arm's leap can mislead a goal, so only that is a reason to stop. */
    record Leap(String reason, boolean ofArm) {}

    private final RobotProfile profile;

    LeapDetector(RobotProfile profile) {
        this.profile = profile;
    }

    Optional<Leap> find(RobotState from, RobotState to, Setpoint sent, double seconds) {
        double time = SPEED_MARGIN * (Math.min(seconds, MAX_SECONDS) + JITTER_SECONDS);
        for (Side side : profile.arms().keySet()) {
            Optional<String> leap = ofTool(side, from, to, sent, time).or(() -> ofJoints(side, from, to, sent, time));
            if (leap.isPresent()) {
                return Optional.of(new Leap(leap.get(), true));
            }
        }
        return profile.arms().keySet().stream()
                .flatMap(side -> ofGripper(side, from, to, sent).stream())
                .findFirst()
                .or(() -> ofHead(from, to, sent))
                .map(reason -> new Leap(reason, false));
    }

    private Optional<String> ofTool(Side side, RobotState from, RobotState to, Setpoint sent, double time) {
        if (from.tool(side).isEmpty() || to.tool(side).isEmpty()) {
            return Optional.empty();
        }
        Pose before = from.tool(side).get();
        Pose after = to.tool(side).get();
        Pose goal = sent.tools().getOrDefault(side, before);
        Limits limits = profile.limits();
        // No more than the lead, or one report that passed could draw the goal along.
        double metres = Math.min(limits.speed() * time, limits.lead()) + SLACK_METRES;
        double radians = Math.min(limits.turnSpeed() * time, limits.turnLead()) + SLACK_RADIANS;
        if (after.distanceTo(before) > metres && after.distanceTo(goal) > before.distanceTo(goal) + SLACK_METRES) {
            return Optional.of(words("the " + side.key() + " arm", after.distanceTo(before), "m"));
        }
        return after.angleTo(before) > radians && after.angleTo(goal) > before.angleTo(goal) + SLACK_RADIANS
                ? Optional.of(words("the " + side.key() + " arm", after.angleTo(before), "rad"))
                : Optional.empty();
    }

    /** Joints can leap without the tool. */
    private Optional<String> ofJoints(Side side, RobotState from, RobotState to, Setpoint sent, double time) {
        Pose goal = sent.tools().get(side);
        if (goal != null && nears(from.tool(side), to.tool(side), goal)) {
            return Optional.empty();
        }
        for (Joint joint : profile.arm(side).chain().movingJoints()) {
            Double before = from.joints().get(joint.name());
            Double after = to.joints().get(joint.name());
            double travel = before == null || after == null ? 0 : Math.abs(joint.travel(before, after));
            if (travel > joint.fullSpeed() * time + profile.limits().turnLead()) {
                return Optional.of(
                        words("the joint " + joint.name(), travel, joint.kind() == Joint.Kind.PRISMATIC ? "m" : "rad"));
            }
        }
        return Optional.empty();
    }

    private Optional<String> ofGripper(Side side, RobotState from, RobotState to, Setpoint sent) {
        double step = MAX_GRIPPER_STEP * profile.arm(side).gripper().open();
        return from.gripper(side)
                .flatMap(before -> to.gripper(side)
                        .filter(after -> leaps(before, after, sent.grippers().getOrDefault(side, before), step))
                        .map(after -> words("the " + side.key() + " gripper", Math.abs(after - before), "m")));
    }

    private static Optional<String> ofHead(RobotState from, RobotState to, Setpoint sent) {
        if (from.head().isEmpty() || to.head().isEmpty()) {
            return Optional.empty();
        }
        RobotState.Head before = from.head().get();
        RobotState.Head after = to.head().get();
        RobotCommand.Head aim = sent.head().orElse(new RobotCommand.Head(before.pan(), before.tilt()));
        return leaps(before.pan(), after.pan(), aim.pan(), MAX_HEAD_STEP_RADIANS)
                        || leaps(before.tilt(), after.tilt(), aim.tilt(), MAX_HEAD_STEP_RADIANS)
                ? Optional.of(
                        words("the head", Math.hypot(after.pan() - before.pan(), after.tilt() - before.tilt()), "rad"))
                : Optional.empty();
    }

    private static boolean nears(Optional<Pose> before, Optional<Pose> after, Pose goal) {
        return before.isPresent()
                && after.isPresent()
                && (after.get().distanceTo(goal) < before.get().distanceTo(goal) - SLACK_METRES
                        || after.get().angleTo(goal) < before.get().angleTo(goal) - SLACK_RADIANS);
    }

    private static boolean leaps(double before, double after, double goal, double step) {
        return Math.abs(after - before) > step && Math.abs(after - goal) > Math.abs(before - goal);
    }

    private static String words(String part, double size, String unit) {
        return String.format(Locale.ROOT, "%s leapt by %.2f %s", part, size, unit);
    }
}
