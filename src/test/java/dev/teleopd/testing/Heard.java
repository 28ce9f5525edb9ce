package dev.teleopd.testing;

import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Keeps what a driver reports. */
public final class Heard implements RobotListener {
    public final Queue<RobotState> states = new ConcurrentLinkedQueue<>();
    public final Queue<String> falseStates = new ConcurrentLinkedQueue<>();
    public final Queue<String> messages = new ConcurrentLinkedQueue<>();
    public final Queue<String> faults = new ConcurrentLinkedQueue<>();

    @Override
    public void onState(RobotState state) {
        states.add(state);
    }

    @Override
    public void onFalseState(String reason) {
        falseStates.add(reason);
    }

    @Override
    public void onMessage(String text) {
        messages.add(text);
    }

    @Override
    public void onFault(String reason) {
        faults.add(reason);
    }
}
