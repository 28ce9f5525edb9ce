package dev.teleopd.learning.policy;

import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.support.Clock;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * How one kind of policy server is spoken to. One thread calls it, and no call outlasts its time-out. A failure stops the
 * robot, and a new {@link #handshake} follows.
 */
public interface PolicyProtocol extends AutoCloseable {
    /** The protocol of the addresses {@code NAME://HOST:PORT}. */
    record Scheme(String name, int examplePort, Factory factory) {}

    /** Does not connect yet. A wait for the server ends early once {@code abandoned} is true. */
    interface Factory {
        PolicyProtocol create(PolicySettings settings, Clock clock, BooleanSupplier abandoned);
    }

    /** What a policy wants to see. Steps count from the present one, so those of a history are negative. */
    record Inputs(List<String> cameras, List<Integer> videoSteps, List<Integer> stateSteps) {}

    /** One camera's picture for each step, one after the other. */
    record Video(int width, int height, ByteBuffer rgb) {}

    /** The videos are by camera, and each step's state is by the groups of the {@link FeatureLayout}. */
    record Observation(Map<String, Video> videos, List<Map<String, float[]>> states, Task task) {}

    /** Each step has some of the layout's action groups, whose values the client checks. */
    record Actions(int firstStep, List<Map<String, float[]>> steps) {}

    /** Finds out what the policy needs, and refuses one that does not fit this robot. */
    Inputs handshake(FeatureLayout layout, List<String> cameras) throws PolicyException;

    /** The time-out is in seconds. */
    Actions infer(Observation observation, double timeout) throws PolicyException;

    /** Fails unless the server is alive. It may come before a handshake. */
    void ping() throws PolicyException;

    /** A new run begins. */
    default void reset() throws PolicyException {}

    @Override
    default void close() {}
}
