package dev.teleopd.control;

import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.Side;
import java.util.List;
import java.util.Map;

/** A command that has passed the limits, on its way to the driver. */
public sealed interface RobotCommand {

    void sendTo(Robot robot);

    /** Of waiting commands with equal keys only the newest matters. */
    default Object key() {
        return getClass();
    }

    record Goal(Side side, ArmGoal goal) implements RobotCommand {
        @Override
        public void sendTo(Robot robot) {
            robot.moveArm(side, goal);
        }

        @Override
        public Object key() {
            return List.of(Goal.class, side);
        }
    }

    record Joints(Side side, Map<String, Double> positions) implements RobotCommand {
        @Override
        public void sendTo(Robot robot) {
            robot.moveJoints(side, positions);
        }

        @Override
        public Object key() {
            return List.of(Joints.class, side);
        }
    }

    record Grip(Side side, double opening) implements RobotCommand {
        @Override
        public void sendTo(Robot robot) {
            robot.moveGripper(side, opening);
        }

        @Override
        public Object key() {
            return List.of(Grip.class, side);
        }
    }

    record Head(double pan, double tilt) implements RobotCommand {
        @Override
        public void sendTo(Robot robot) {
            robot.moveHead(pan, tilt);
        }
    }

    /** Forward, to the left, and turning left. */
    record Base(double linear, double lateral, double angular) implements RobotCommand {
        public static final Base ZERO = new Base(0, 0);

        public Base {
            // Adding zero turns -0.0 into 0.0, so that every stop equals ZERO.
            linear += 0.0;
            lateral += 0.0;
            angular += 0.0;
        }

        public Base(double linear, double angular) {
            this(linear, 0, angular);
        }

        @Override
        public void sendTo(Robot robot) {
            robot.driveBase(linear, lateral, angular);
        }
    }

    /** One-off signals: each is delivered, in order. */
    enum Signal implements RobotCommand {
        RESET,
        DONE;

        @Override
        public void sendTo(Robot robot) {
            if (this == RESET) {
                robot.reset();
            } else {
                robot.done();
            }
        }

        @Override
        public Object key() {
            return new Object();
        }
    }
}
