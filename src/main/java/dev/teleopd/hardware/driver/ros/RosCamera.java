package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.FrameSource;
import dev.teleopd.hardware.camera.Picture;
import dev.teleopd.hardware.camera.SourceSettings;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.hardware.camera.SourceType;
import dev.teleopd.hardware.driver.ReconnectingClient;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A topic of raw or compressed images. It has a connection of its own, so that pictures never stand in line with
 * commands, and only the newest message is decoded.
 */
public final class RosCamera implements FrameSource {
    public static final SourceType TYPE =
            new SourceType("ros:TOPIC", "ros:/image@ws://HOST:PORT", "ros:.*", RosCamera::readTopic, Map.of());

    private static final RosbridgeConnection.Options OPTIONS =
            new RosbridgeConnection.Options(32, 50, 1, "use a compressed topic, or a lower fps");
    private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final double RELIABLE_QOS_TIMEOUT_SECONDS = 1.2;
    private static final int MAX_DAMAGED_FRAMES = 10;

    private final String topic;
    private final ReconnectingClient client;
    private final ImageMessages images = new ImageMessages();
    /** Whoever takes it out of this field releases it. */
    private @Nullable WebSocketFrame newest;

    private @Nullable String closeReason;

    record Spec(RosbridgeAddress address, String topic) implements SourceSpec {
        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) {
            return new RosCamera(this, camera, clock);
        }
    }

    /** {@code ros:TOPIC} on the robot's rosbridge, or {@code ros:TOPIC@ws://HOST:PORT} on another. */
    private static Spec readTopic(SourceSettings settings) {
        ConfigValue source = settings.source();
        String[] parts = source.asText().substring("ros:".length()).split("@", 2);
        String topic = RosProfileReader.topicName(source, parts[0].strip());
        if (parts.length == 2) {
            return new Spec(
                    RosbridgeAddress.parse(parts[1])
                            .orElseThrow(() -> source.mustBe("ros:TOPIC or ros:TOPIC@ws://HOST:PORT")),
                    topic);
        }
        if (settings.driver() instanceof RosDriver ros) {
            return new Spec(ros.address(), topic);
        }
        throw source.error(
                "is a ROS topic, but the robot is not on rosbridge; use --robot ws://HOST:9090, or ros:TOPIC@ws://HOST:9090");
    }

    RosCamera(Spec source, CameraSettings settings, Clock clock) {
        RosbridgeAddress address = source.address();
        this.topic = source.topic();
        this.client = address.client("camera-" + settings.name() + "-ros");
        client.start(
                pipeline -> new Subscription(pipeline.channel(), settings.fps(), clock).install(address),
                what -> end("rosbridge " + what));
    }

    @Override
    public Picture read() throws IOException, InterruptedException {
        String silence = "nothing arrives on " + topic + "; check it with ros2 topic hz";
        for (int damaged = 0; damaged < MAX_DAMAGED_FRAMES; damaged++) {
            WebSocketFrame message = take(silence);
            try {
                return new Picture.Bgr(images.decode(message.content(), message instanceof BinaryWebSocketFrame));
            } catch (BadMessageException e) {
                silence = topic + ": " + e.reason();
            } finally {
                message.release();
            }
        }
        throw new IOException(silence);
    }

    @Override
    public void close() {
        end("closed");
        client.close(channel -> ReconnectingClient.disconnect(channel, "was left"));
        images.close();
    }

    /** Giving up leads to a new subscription, which a publisher that has started since needs. */
    private synchronized WebSocketFrame take(String silence) throws IOException, InterruptedException {
        long giveUpAt = System.nanoTime() + SILENCE_NANOS;
        while (newest == null) {
            if (closeReason != null || giveUpAt - System.nanoTime() <= 0) {
                throw new IOException(Objects.requireNonNullElse(closeReason, silence));
            }
            TimeUnit.NANOSECONDS.timedWait(this, giveUpAt - System.nanoTime());
        }
        WebSocketFrame taken = newest;
        newest = null;
        return taken;
    }

    private synchronized void offer(WebSocketFrame message) {
        if (closeReason == null) {
            replace(message.retain());
        }
    }

    private synchronized void end(String reason) {
        closeReason = reason;
        replace(null);
    }

    private synchronized void replace(@Nullable WebSocketFrame message) {
        if (newest != null) {
            newest.release();
        }
        newest = message;
        notifyAll();
    }

    private final class Subscription extends RosbridgeConnection {
        private final double fps;
        private double bestEffortAt = Double.POSITIVE_INFINITY;

        Subscription(Channel channel, double fps, Clock clock) {
            super(channel, OPTIONS, clock);
            this.fps = fps;
        }

        /**
         * Newer rosbridge subscribes best-effort unless told otherwise, and then loses a whole picture with any one of
         * its packets.
         */
        @Override
        void opened() {
            send(subscription().set("qos", RosMessages.reliable(/* retained= */ false, 1)));
            bestEffortAt = clock.seconds() + RELIABLE_QOS_TIMEOUT_SECONDS;
        }

        /** A reliable subscription hears nothing of a best-effort publisher. */
        @Override
        void tick(double now) {
            if (now >= bestEffortAt) {
                bestEffortAt = Double.POSITIVE_INFINITY;
                send(RosMessages.unsubscribe(topic));
                send(subscription());
            }
            super.tick(now);
        }

        @Override
        void received(WebSocketFrame message) {
            bestEffortAt = Double.POSITIVE_INFINITY;
            offer(message);
        }

        /** Without a type, rosbridge takes the topic's own, be it raw or compressed. */
        private ObjectNode subscription() {
            return RosMessages.subscribe(topic)
                    .put("compression", "cbor")
                    // With slack, so that a topic at the set rate loses no picture to jitter.
                    .put("throttle_rate", (int) (800 / fps))
                    .put("queue_length", 1)
                    // This replaces rosbridge's max_message_size, beyond which it fails to send CBOR at all.
                    .put("fragment_size", Integer.MAX_VALUE);
        }
    }
}
