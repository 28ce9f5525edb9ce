package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.Backoff;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * One connection's subscriptions to the robot's state. rosbridge suits each to the publishers that run at that moment.
 * One that starts later may not be heard, and its retained fixed transforms are missed, so they are renewed.
 */
final class Subscriptions {
    /** Control ticks at 100 Hz, and has no use for more. */
    private static final int THROTTLE_MILLIS = 10;
    /** Each publisher of fixed transforms retains a message of its own. */
    private static final int MAX_RETAINED_MESSAGES = 100;

    private static final double FIRST_RENEWAL_SECONDS = 1;

    private final RosProfile ros;
    private final Consumer<ObjectNode> send;
    private final Optional<String> fixed;
    private final Map<String, RosMessageType> topics = new LinkedHashMap<>();
    private final Set<String> heard = new HashSet<>();
    private final Backoff renewals = new Backoff(1000, 8000);
    private double renewAt;
    private boolean jointsThrottled;

    Subscriptions(RosProfile ros, Consumer<ObjectNode> send) {
        this.ros = ros;
        this.send = send;
        this.fixed = ros.tf().map(RosProfile.Tf::fixed);
        fixed.ifPresent(topic -> topics.put(topic, RosMessageType.TF_MESSAGE));
        ros.tf().ifPresent(tf -> topics.put(tf.moving(), RosMessageType.TF_MESSAGE));
        topics.put(ros.jointStates(), RosMessageType.JOINT_STATE);
        ros.odometry().ifPresent(topic -> topics.put(topic, RosMessageType.ODOMETRY));
        ros.controllerStates().forEach(topic -> topics.put(topic, RosMessageType.CONTROLLER_STATE));
    }

    void open(double now) {
        topics.forEach(this::subscribe);
        renewSoon(now);
    }

    /** Notes a message, and returns the profile's name of its topic if it is one of these. */
    Optional<String> noteMessage(String spelling, double now) {
        String topic = fixed.filter(name -> relative(name).equals(spelling)).orElse(spelling);
        if (!topics.containsKey(topic)) {
            return Optional.empty();
        }
        if (heard.add(topic)) {
            // The robot is starting, so its other publishers are probably there too.
            renewAt = Math.min(renewAt, now + FIRST_RENEWAL_SECONDS);
        }
        return Optional.of(topic);
    }

    /** Not at once: a short gap is more likely an overload, which new subscriptions would only add to. */
    void renewSoon(double now) {
        renewals.reset();
        renewAt = now + FIRST_RENEWAL_SECONDS;
    }

    /** Renews the silent topics, the fixed transforms while some are lacking, and all while an arm is unknown. */
    void renewIfDue(double now, boolean armsKnown, boolean lacksFixed) {
        if (now < renewAt) {
            return;
        }
        renewAt = now + renewals.nextMillis() / 1000.0;
        topics.forEach((topic, kind) -> {
            if (!armsKnown || !heard.contains(topic) || (lacksFixed && isFixed(topic))) {
                renew(topic, kind);
            }
        });
        // Clients that spell a topic alike share one subscription, and all but the first get only one retained message.
        fixed.filter(any -> !armsKnown || lacksFixed)
                .ifPresent(topic -> renew(relative(topic), RosMessageType.TF_MESSAGE));
    }

    /** Subscribing again changes the throttle without a gap. */
    void throttleJoints(boolean throttled) {
        if (throttled != jointsThrottled) {
            jointsThrottled = throttled;
            subscribe(ros.jointStates(), RosMessageType.JOINT_STATE);
        }
    }

    private void renew(String topic, RosMessageType kind) {
        send.accept(RosMessages.unsubscribe(topic));
        subscribe(topic, kind);
    }

    /** The streams take rosbridge's own reliability, which suits every publisher: the next message makes up for a loss. */
    private void subscribe(String topic, RosMessageType kind) {
        ObjectNode operation = RosMessages.subscribe(topic).put("type", kind.fullName());
        if (isFixed(topic)) {
            operation.set("qos", RosMessages.reliable(/* retained= */ true, MAX_RETAINED_MESSAGES));
        } else if (kind == RosMessageType.JOINT_STATE ? jointsThrottled : kind != RosMessageType.TF_MESSAGE) {
            operation.put("throttle_rate", THROTTLE_MILLIS);
        }
        send.accept(operation);
    }

    private boolean isFixed(String topic) {
        return fixed.filter(name -> name.equals(topic) || relative(name).equals(topic))
                .isPresent();
    }

    private static String relative(String topic) {
        return topic.substring(1);
    }
}
