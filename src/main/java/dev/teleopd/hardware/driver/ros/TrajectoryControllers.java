package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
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
final class TrajectoryControllers implements AutoCloseable {
    /** The name since Jazzy. */
    static final String PARAMETER = "interpolate_from_desired_state";
    /** The name up to Jazzy, which obeys both. */
    static final String OLDER_PARAMETER = "open_loop_control";

    private static final RosbridgeConnection.Options OPTIONS =
            new RosbridgeConnection.Options(1, 50, 2, "check its load and the network");
    private static final int PARAMETER_BOOL = 1;

    /** What a controller said of one parameter. */
    private enum Answer {
        TRUE,
        FALSE,
        NONE
    }

    /** {@code parameter} is the name that this controller knows. */
    record Setting(String parameter, boolean enabled) {}

    private final List<RosProfile.JointTopic> topics;
    private final ReconnectingClient client;
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private volatile boolean lost;

    TrajectoryControllers(RosbridgeAddress address, RosProfile ros, Clock clock) {
        this.topics = ros.jointTopics()
                .filter(topic -> topic.kind() == RosMessageType.JOINT_TRAJECTORY)
                .toList();
        this.client = address.client("ros-parameters");
        if (!isSettled()) {
            client.start(
                    pipeline -> new ParameterQuery(pipeline.channel(), clock).install(address), what -> lost = true);
        }
    }

    /** Says for each topic of trajectories whether its controller can follow a stream without sagging. */
    void report(DoctorReport report) {
        for (RosProfile.JointTopic topic : topics) {
            String controller = "the controller of " + topic.topic();
            Optional<Setting> setting = setting(topic.topic());
            if (setting.isEmpty()) {
                report.warn(
                        "controller",
                        controller
                                + " could not be asked; a joint_trajectory_controller lets loaded joints sag unless it has "
                                + PARAMETER + ": true (before Jazzy, " + OLDER_PARAMETER + ": true)");
            } else if (setting.get().enabled()) {
                report.ok("controller", controller + " has " + setting.get().parameter());
            } else {
                report.warn(
                        "controller",
                        controller + " starts each goal from the measured position, so loaded joints will sag; set "
                                + setting.get().parameter() + ": true in its parameters, and restart it");
            }
        }
    }

    /** Whether no further answer is to be expected. */
    boolean isSettled() {
        return lost || answers.size() == 2 * topicsWithController().size();
    }

    /** Empty if the topic's controller has not told. */
    Optional<Setting> setting(String topic) {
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
        client.close(channel -> ReconnectingClient.disconnect(channel, "was left"));
    }

    private List<RosProfile.JointTopic> topicsWithController() {
        return topics.stream().filter(topic -> topic.controller().isPresent()).toList();
    }

    private static String id(String topic, String parameter) {
        return topic + " " + parameter;
    }

    private final class ParameterQuery extends RosbridgeConnection {
        private final Map<String, ObjectNode> calls = new LinkedHashMap<>();

        ParameterQuery(Channel channel, Clock clock) {
            super(channel, OPTIONS, clock);
        }

        /** One name a call: a node that lacks one of several names may answer none. */
        @Override
        void opened() {
            for (RosProfile.JointTopic topic : topicsWithController()) {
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
