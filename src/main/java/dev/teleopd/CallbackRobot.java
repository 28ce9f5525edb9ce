package dev.teleopd;

import dev.teleopd.robot.ArmGoal;
import dev.teleopd.robot.Kinematics;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.Side;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A driver that is made of an embedding program's lambdas. The builder fills the fields before it starts. */
final class CallbackRobot implements Robot {
    @Nullable
    Consumer<RobotListener> onStart;

    @Nullable
    BiConsumer<Side, ArmGoal> onArm;

    @Nullable
    BiConsumer<Side, Map<String, Double>> onJoints;

    ObjDoubleConsumer<Side> onGripper = (side, opening) -> {};
    BiConsumer<Double, Double> onHead = (pan, tilt) -> {};
    BiConsumer<Double, Double> onBase = (linear, angular) -> {};

    Teleopd.@Nullable HolonomicBase onHolonomicBase;

    Runnable onReset = () -> {};
    Runnable onDone = () -> {};
    Runnable onClose = () -> {};

    @Nullable
    Kinematics kinematics;

    @Override
    public void start(RobotListener listener) {
        given(onStart, "onStart").accept(listener);
    }

    @Override
    public void moveArm(Side side, ArmGoal goal) {
        given(onArm, "onArm").accept(side, goal);
    }

    @Override
    public void moveJoints(Side side, Map<String, Double> positions) {
        given(onJoints, "onJoints").accept(side, positions);
    }

    @Override
    public void moveGripper(Side side, double openingMetres) {
        onGripper.accept(side, openingMetres);
    }

    @Override
    public void moveHead(double panRadians, double tiltRadians) {
        onHead.accept(panRadians, tiltRadians);
    }

    @Override
    public void driveBase(double metresPerSecond, double radiansPerSecond) {
        driveBase(metresPerSecond, 0, radiansPerSecond);
    }

    @Override
    public void driveBase(double forward, double left, double turn) {
        if (onHolonomicBase != null) {
            onHolonomicBase.drive(forward, left, turn);
        } else {
            onBase.accept(forward, turn);
        }
    }

    @Override
    public void reset() {
        onReset.run();
    }

    @Override
    public void done() {
        onDone.run();
    }

    @Override
    public Optional<Kinematics> kinematics() {
        return Optional.ofNullable(kinematics);
    }

    @Override
    public void close() {
        onClose.run();
    }

    /** Refuses to go on without the callbacks that such a robot needs. */
    void check(boolean takesJoints) {
        given(onStart, "onStart");
        given(takesJoints ? onJoints : onArm, takesJoints ? "onJoints" : "onArm");
    }

    private static <T> T given(@Nullable T callback, String name) {
        if (callback == null) {
            throw new IllegalStateException("this robot needs the callback " + name + "; give it to the builder");
        }
        return callback;
    }
}
