package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks each {@code joint_trajectory_controller} where it starts a new trajectory. By default that is the measured
 * position, so that a stream of trajectories lets a loaded arm sink. The questions have a connection of their own, since
 * rosbridge handles nothing else of a client's while a service call waits.
 */
public final class TrajectoryControllers implements AutoCloseable {
    /** The name since Jazzy. */
    public static final String PARAMETER = "interpolate_from_desired_state";
    /** The name up to Jazzy, which obeys both. */
    public static final String OLDER_PARAMETER = "open_loop_control";

    private static final RosbridgeConnection.Terms TERMS =
            new RosbridgeConnection.Terms(1, 50, 2, "check its load and the network");
    private static final int PARAMETER_BOOL = 1;

    /** What a controller said of one parameter. */
    private enum Answer {
        TRUE,
        FALSE,
        NONE
    }

    /** {@code parameter} is the name that this controller knows. */
    public record Setting(String parameter, boolean enabled) {}

    private final List<RosProfile.JointTopic> topics;
    private final ReconnectingClient dialer;
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private volatile boolean lost;

    public TrajectoryControllers(RosbridgeAddress address, RosProfile ros, Clock clock) {
        this.topics = ros.jointTopics()
                .filter(topic -> topic.kind() == RosMessageType.JOINT_TRAJECTORY)
                .toList();
        this.dialer = new ReconnectingClient(
                "ros-parameters", address.host(), address.port(), RosbridgeConnection.SEND_BUFFER_BYTES);
        if (!isSettled()) {
            dialer.start(pipeline -> new Questions(pipeline.channel(), clock).install(address), what -> lost = true);
        }
    }

    /** Those on which the profile sends trajectories. */
    public List<String> topics() {
        return topics.stream().map(RosProfile.JointTopic::topic).toList();
    }

    /** Whether no further answer is to be expected. */
    public boolean isSettled() {
        return lost || answers.size() == 2 * askable().size();
    }

    /** Empty if the topic's controller has not told. */
    public Optional<Setting> setting(String topic) {
        Answer newer = answers.get(id(topic, PARAMETER));
        Answer older = answers.get(id(topic, OLDER_PARAMETER));
        if (newer == Answer.TRUE || older == Answer.TRUE) {
            return Optional.of(new Setting(newer == Answer.TRUE ? PARAMETER : OLDER_PARAMETER, true));
        }
        if (newer != null && older != null && (newer == Answer.FALSE || older == Answer.FALSE)) {
            return Optional.of(new Setting(newer == Answer.FALSE ? PARAMETER : OLDER_PARAMETER, false));
        }
        return Optional.empty();
    }

    @Override
    public void close() {
        dialer.close(channel -> ReconnectingClient.hangUp(channel, "was left"));
    }

    private List<RosProfile.JointTopic> askable() {
        return topics.stream().filter(topic -> topic.controller().isPresent()).toList();
    }

    private static String id(String topic, String parameter) {
        return topic + " " + parameter;
    }

    private final class Questions extends RosbridgeConnection {
        private final Map<String, ObjectNode> calls = new LinkedHashMap<>();

        Questions(Channel channel, Clock clock) {
            super(channel, TERMS, clock);
        }

        /** One name a call: a node that lacks one of several names may answer none. */
        @Override
        void opened() {
            for (RosProfile.JointTopic topic : askable()) {
                String node = topic.controller().orElseThrow();
                for (String parameter : List.of(PARAMETER, OLDER_PARAMETER)) {
                    calls.put(id(topic.topic(), parameter), RosMessages.getParameter(node, parameter));
                }
            }
            calls.forEach((id, call) -> send(call.put("id", id)));
        }

        @Override
        void received(WebSocketFrame frame) {
            try {
                JsonNode response = Json.parseAllowingNonFinite(frame.content().toString(UTF_8));
                String id = response.path("id").asText();
                JsonNode value = response.at("/values/values/0");
                if (calls.containsKey(id)) {
                    boolean isBoolean = value.path("type").asInt() == PARAMETER_BOOL;
                    Answer said = value.path("bool_value").asBoolean() ? Answer.TRUE : Answer.FALSE;
                    answers.put(id, isBoolean ? said : Answer.NONE);
                }
            } catch (BadMessageException notRosbridge) {
                lost = true;
            }
        }
    }
}
