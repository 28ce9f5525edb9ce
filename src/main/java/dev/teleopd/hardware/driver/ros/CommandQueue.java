package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.RobotCommand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Commands on their way from the driver's thread to the connection's. rosbridge queues without bound whatever it cannot
 * handle at once, so each stream is thinned to the profile's rate here: the newest message waits for its turn.
 */
final class CommandQueue {
    private static final int MAX_SIGNALS = 64;

    private final RosProfile ros;
    private final Map<Object, List<ObjectNode>> newest = new LinkedHashMap<>();
    private final Map<Object, RateTimer> timers = new HashMap<>();
    private final List<ObjectNode> signals = new ArrayList<>();
    private final Optional<BaseVelocityThrottle> base;

    CommandQueue(RosProfile ros) {
        this.ros = ros;
        this.base = ros.base().map(wheels -> new BaseVelocityThrottle(wheels.rate()));
    }

    /** Replaces what waits of the same stream. */
    synchronized void stream(Object key, List<ObjectNode> operations) {
        newest.put(key, operations);
    }

    /** Goes out after all that was given before it. Beyond the bound, which only a stuck thread reaches, it is dropped. */
    synchronized void signal(ObjectNode operation) {
        if (signals.size() < MAX_SIGNALS) {
            signals.add(operation);
        }
    }

    synchronized void drive(RobotCommand.Base velocity, double now) {
        base.ifPresent(throttle -> throttle.drive(velocity, now));
    }

    /** Stops the base if it is being driven. A goal that waits is kept: it may be the one that ends a move. */
    synchronized void stopBase() {
        base.ifPresent(BaseVelocityThrottle::cancel);
    }

    /** What is to be sent now, the base first. */
    synchronized List<ObjectNode> due(double now) {
        return take(now, !signals.isEmpty());
    }

    /** Also what would wait for its turn, for which there is no time when the connection ends. */
    synchronized List<ObjectNode> drain(double now) {
        return take(now, true);
    }

    private List<ObjectNode> take(double now, boolean all) {
        List<ObjectNode> due = new ArrayList<>();
        base.flatMap(throttle -> throttle.due(now)).ifPresent(velocity -> {
            RosProfile.Base wheels = ros.base().orElseThrow();
            due.add(RosMessages.publish(wheels.topic(), RosMessages.twist(wheels.kind(), ros.baseFrame(), velocity)));
        });
        for (Object key : List.copyOf(newest.keySet())) {
            if (timers.computeIfAbsent(key, first -> new RateTimer(ros.rate())).take(now) || all) {
                due.addAll(newest.remove(key));
            }
        }
        due.addAll(signals);
        signals.clear();
        return due;
    }
}
