package dev.teleopd.hardware.camera;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import java.io.IOException;
import java.util.Optional;

/** Where a camera's pictures come from, read and checked. It has opened nothing yet. */
@FunctionalInterface
public interface SourceSpec {
    /** Called on the camera's thread, and again after every failure. The operator sees the exception's message. */
    FrameSource open(CameraSettings camera, Robot robot, Clock clock) throws IOException;

    /** For {@code doctor}, before the camera is opened. The frame rate is checked for every source. */
    default void check(CameraSettings camera, DoctorReport report) {}

    /** Whether it is known to be absent, so that {@code doctor} need not wait for it. */
    default boolean isUnplugged() {
        return false;
    }

    /** Where an embedding program puts the pictures, if they come from there. */
    default Optional<FeedSource> feed() {
        return Optional.empty();
    }
}
