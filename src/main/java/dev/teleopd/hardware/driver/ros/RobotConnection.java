package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.RobotErrorReporter;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connection that carries commands and state. All that it knows and all that waits in it end with it.
 *
 * <p>rosbridge answers pings even while its queue of our commands is stuck, so this connection also publishes probes on
 * a topic to which it subscribes. Disconnecting makes rosbridge drop that queue.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty reports failures through the pipeline.
final class RobotConnection extends RosbridgeConnection {
    private static final Logger LOG = LoggerFactory.getLogger(RobotConnection.class);
    private static final String ECHO_TOPIC = "/teleopd/echo";
    /** The time that subscriptions get before an unknown arm is a fault. */
    private static final double GRACE_SECONDS = 1;

    private static final long LINGER_MILLIS = 200;

    private final RosProfile ros;
    private final RobotListener listener;
    private final RobotErrorReporter errorReporter;
    private final Consumer<RobotConnection> onOpen;
    private final Runnable onReady;
    private final CommandQueue commands;
    private final StateAssembler assembler;
    private final Subscriptions subscriptions;
    private final LatencyProbe echoes;
    /** Another teleopd may use the topic too. */
    private final String echoPrefix = UUID.randomUUID() + " ";

    private final AtomicBoolean flushPending = new AtomicBoolean();
    private double graceEndsAt;
    private boolean hasNewMeasurement;
    private boolean ready;
    private boolean reportedUrdfFallback;
    private boolean closing;

    RobotConnection(
            Channel channel,
            RosProfile ros,
            RobotProfile profile,
            Clock clock,
            RobotListener listener,
            RobotErrorReporter errorReporter,
            Consumer<RobotConnection> onOpen,
            Runnable onReady) {
        super(channel, new Options(1, 5, profile.limits().robotTimeout(), "check its load and the network"), clock);
        this.ros = ros;
        this.listener = listener;
        this.errorReporter = errorReporter;
        this.onOpen = onOpen;
        this.onReady = onReady;
        this.commands = new CommandQueue(ros);
        this.assembler = new StateAssembler(ros, profile);
        this.subscriptions = new Subscriptions(ros, this::send);
        this.echoes = new LatencyProbe(profile.limits().robotTimeout());
    }

    /** Changes the command queue, from any thread, and has what is due sent at once. */
    void post(Consumer<CommandQueue> change) {
        change.accept(commands);
        if (channel.isActive() && flushPending.compareAndSet(false, true)) {
            channel.eventLoop().execute(() -> {
                flushPending.set(false);
                flush(clock.seconds());
            });
        }
    }

    /** rosbridge drops what it has not handled when a client leaves, so the last goals and the base's stop must get through first. */
    void closeGracefully() {
        commands.drain(clock.seconds()).forEach(this::send);
        probe(clock.seconds());
        closing = true;
        channel.eventLoop().schedule(this::sendCloseFrame, LINGER_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    void opened() {
        ros.commandTopics().forEach((topic, kind) -> send(RosMessages.advertise(topic, kind)));
        send(RosMessages.advertise(ECHO_TOPIC, RosMessageType.STRING));
        subscribeToText(ECHO_TOPIC);
        ros.errors().keySet().forEach(this::subscribeToText);
        subscriptions.open(clock.seconds());
        graceEndsAt = clock.seconds() + GRACE_SECONDS;
        onOpen.accept(this);
    }

    @Override
    void received(WebSocketFrame frame) {
        String from = "rosbridge";
        try {
            JsonNode operation = Json.parseAllowingNonFinite(frame.content().toString(UTF_8));
            String topic = operation.path("topic").asText();
            switch (operation.path("op").asText()) {
                case "publish" -> {
                    from = Text.oneLine(topic, 100);
                    accept(topic, operation.path("msg"));
                }
                case "status" -> {
                    if (Set.of("error", "warning")
                            .contains(operation.path("level").asText())) {
                        listener.onMessage(
                                "[rosbridge]\n" + operation.path("msg").asText());
                    }
                }
                default -> throw new BadMessageException("it is neither a publication nor a status");
            }
        } catch (BadMessageException e) {
            errorReporter.warn("Ignored a message from " + from + ": " + e.reason());
        }
    }

    @Override
    void tick(double now) {
        if (closing) {
            return;
        }
        if (echoes.isOverdue(now)) {
            disconnectForLag();
            return;
        }
        super.tick(now);
        if (channel.isActive()) {
            report(now);
            flush(now);
            subscriptions.throttleJoints(assembler.mayThrottleJoints(now));
            subscriptions.renewIfDue(now, ready, !assembler.framesFromUrdf().isEmpty());
        }
    }

    @Override
    void probe(double now) {
        super.probe(now);
        send(RosMessages.publish(ECHO_TOPIC, Json.object().put("data", echoPrefix + echoes.send(now))));
    }

    private void accept(String topic, JsonNode message) throws BadMessageException {
        String text = message.path("data").asText();
        Optional<String> stateTopic = subscriptions.noteMessage(topic, clock.seconds());
        if (stateTopic.isPresent()) {
            // A target is no measurement, and so no reason to report the last one again.
            boolean measured = !ros.controllerStates().contains(stateTopic.get());
            assembler
                    .accept(stateTopic.get(), message, clock.seconds())
                    .ifPresentOrElse(listener::onFalseState, () -> hasNewMeasurement |= measured);
        } else if (ros.errors().containsKey(topic)) {
            listener.onMessage("[" + ros.errors().get(topic) + "]\n" + text);
        } else if (topic.equals(ECHO_TOPIC) && text.matches(echoPrefix + "\\d{1,18}")) {
            echoes.answer(Long.parseLong(text.substring(echoPrefix.length())));
            if (closing && echoes.isSettled()) {
                sendCloseFrame();
            }
        }
    }

    private void report(double now) {
        try {
            RobotState state = assembler.state(now);
            if (!ready) {
                LOG.info("The robot reports its state through rosbridge");
                ready = true;
                graceEndsAt = now;
                errorReporter.clearFault();
                onReady.run();
            }
            reportUrdfFallback();
            if (hasNewMeasurement) {
                listener.onState(state);
            }
        } catch (PoseUnknownException e) {
            if (ready) {
                ready = false;
                commands.stopBase();
                subscriptions.renewSoon(now);
            }
            if (now >= graceEndsAt) {
                errorReporter.fault("The robot's state is unknown: " + e.getMessage());
            }
        }
        hasNewMeasurement = false;
    }

    private void flush(double now) {
        commands.due(now).forEach(this::send);
    }

    private void reportUrdfFallback() {
        if (!reportedUrdfFallback && !assembler.framesFromUrdf().isEmpty()) {
            reportedUrdfFallback = true;
            listener.onMessage(ros.tf().orElseThrow().fixed() + " has not given "
                    + String.join(", ", assembler.framesFromUrdf())
                    + ", so the profile's URDF stands in. If the robot's differs, close rosbridge's other clients");
        }
    }

    private void subscribeToText(String topic) {
        send(RosMessages.subscribe(topic).put("type", RosMessageType.STRING.fullName()));
    }

    private void sendCloseFrame() {
        if (channel.isActive()) {
            channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
        }
    }
}
