package dev.teleopd.control;

import dev.teleopd.robot.RobotState;
import java.util.Optional;

/** An immutable message to the {@link Teleoperator}. */
public interface Event {
    /** An event of a stream: only the newest of each class counts. */
    interface Streamed extends Event {}

    /** A device's reading. Each {@link InputDevice} defines its own. */
    interface Input extends Streamed {}

    /** The reading of a device on the daemon's host. It goes on when the operator has left, so it is no sign of life. */
    interface HostInput extends Input {}

    /** A command, with its spelling if it came as a text, which is echoed. */
    record Commanded(Command command, Optional<String> spelling) implements Event {
        public Commanded(Command command) {
            this(command, Optional.empty());
        }
    }

    /** A sign of life from an operator who has no input to send. */
    record Heartbeat() implements Input {}

    /** Whether the picture that the operator steers by is current. */
    record VideoStatus(boolean current) implements Streamed {}

    /** The operator's seat was taken or left. */
    record SeatChanged(String reason) implements Event {}

    /** A measurement from the driver. */
    record RobotReported(RobotState state) implements Streamed {}

    /** In place of a measurement that the driver knows to be false. */
    record RobotMisreported(String reason) implements Streamed {}

    /** The robot cannot be commanded until it reports again. */
    record RobotFailed(String reason) implements Event {}

    /** Whether this event stops the robot, and so must never be dropped. */
    default boolean stops() {
        return this instanceof Commanded commanded ? commanded.command().stops() : !(this instanceof Streamed);
    }
}
