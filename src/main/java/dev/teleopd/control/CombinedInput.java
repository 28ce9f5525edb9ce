package dev.teleopd.control;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What all devices ask for in one step. Speeds are fractions of full speed; those of several devices add up. */
public final class CombinedInput {
    /** In which axes a leader's motion reaches the tool. */
    public enum Axes {
        /** The leader's own become the tool's own. */
        OWN,
        /** The leader's frame is aligned with the base: up is up, however it is held. */
        BASE
    }

    /** What to follow: the joints, or without any the pose. A {@code hold} that is another than a step ago is a new start. */
    record Leader(Object hold, Pose pose, Axes axes, List<Double> joints) {}

    /** An opening, from 0 to 1, and the pedal or trigger that asks for it. */
    record Opening(Object source, double fraction) {}

    /** What is asked of one arm. */
    public static final class OfArm {
        @Nullable
        Leader leader;

        Vec3 velocity = Vec3.ZERO;
        Vec3 spin = Vec3.ZERO;

        @Nullable
        Opening opening;

        double gripperSpeed;

        /**
         * The pose of a hand, in any fixed frame. The arm anchors on the first one, follows from there, and holds at the
         * first step without one. After a leap, a device leaves out a step or passes another {@code hold}. Of several
         * devices, the last one leads.
         */
        public void follow(Object hold, Pose pose, Axes axes) {
            leader = new Leader(hold, pose, axes, List.of());
        }

        /**
         * The same with a value for each joint of an arm that takes joint targets. There is no anchor: with each new {@code
         * hold} the arm moves gently to these values, and then keeps to them.
         */
        public void followJoints(Object hold, List<Double> joints) {
            leader = new Leader(hold, Pose.IDENTITY, Axes.OWN, joints);
        }

        /** Whether a device that came earlier in this step moves the arm. */
        public boolean isMoved() {
            return leader != null || velocity.norm() > 0 || spin.norm() > 0;
        }

        /** Moves the tool along the base's axes, and turns it about its own position. */
        public void jog(Vec3 linear, Vec3 angular) {
            velocity = velocity.plus(linear);
            spin = spin.plus(angular);
        }

        /** From 0, closed, to 1, open. A source that was not there a step ago opens nothing until it has closed as far. */
        public void openGripperTo(Object source, double fraction) {
            opening = new Opening(source, fraction);
        }

        /** Positive opens. */
        public void moveGripper(double speed) {
            gripperSpeed += speed;
        }
    }

    private final RobotProfile robot;
    private final Mode mode;
    private final Precision precision;
    private final OfArm left = new OfArm();
    private final OfArm right = new OfArm();
    double lift;
    double forward;
    double lateral;
    double turn;
    double pan;
    double tilt;
    boolean takesOver;

    CombinedInput(RobotProfile robot, Mode mode, Precision precision) {
        this.robot = robot;
        this.mode = mode;
        this.precision = precision;
    }

    /** An input for a part that the robot lacks must take nothing over. */
    public RobotProfile robot() {
        return robot;
    }

    public Mode mode() {
        return mode;
    }

    public Precision precision() {
        return precision;
    }

    public OfArm arm(Side side) {
        return side == Side.LEFT ? left : right;
    }

    /** In policy mode nothing else counts: the operator has reached for a control, and gets the robot. */
    public void takeOver() {
        takesOver = true;
    }

    /** Positive looks right and down. */
    public void turnHead(double panSpeed, double tiltSpeed) {
        pan += panSpeed;
        tilt += tiltSpeed;
    }

    /** Positive raises. Counts in arm mode only. */
    public void moveLift(double speed) {
        lift += speed;
    }

    /** Positive drives forward and turns left. Counts in base mode only. */
    public void drive(double forwardSpeed, double turnSpeed) {
        forward += forwardSpeed;
        turn += turnSpeed;
    }

    /** Positive drives to the left. Counts in base mode only. */
    public void driveSideways(double speed) {
        lateral += speed;
    }
}
