package dev.teleopd.hardware.camera;

import dev.teleopd.robot.Robot;
import dev.teleopd.support.Backoff;
import dev.teleopd.support.Clock;
import dev.teleopd.support.RateLimit;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One camera: a thread that captures and retries, and the newest frame, which it hands to its sinks. */
public final class Camera {
    private static final Logger LOG = LoggerFactory.getLogger(Camera.class);
    private static final double FROZEN_SECONDS = 0.5;
    private static final double RATE_WINDOW_SECONDS = 2;
    private static final int MAX_DAMAGED_FRAMES = 10;

    /**
     * How a camera is doing.
     *
     * @param fps as measured over the last seconds
     * @param problem why it shows "no signal"
     */
    public record Health(String name, double fps, Optional<String> problem) {}

    private final CameraSettings settings;
    private final Robot robot;
    private final Clock clock;
    private final Thread thread;
    private final List<Consumer<Frame>> sinks = new ArrayList<>();
    private final Frame frame;
    private final RateLimit rateLimit;
    private @Nullable String problem = "starting";
    private double capturedAt;
    /** Owned by the camera's thread. */
    private double decodedAt;

    private double windowStart;
    private int windowFrames;
    private double fps;

    Camera(CameraSettings settings, Robot robot, Clock clock) {
        this.settings = settings;
        this.robot = robot;
        this.clock = clock;
        this.frame = new Frame(settings.shownWidth(), settings.shownHeight());
        // With slack, so that a source at the set rate loses no frame to jitter.
        this.rateLimit = new RateLimit(clock, 1.02 * settings.fps(), 3);
        this.thread = Threads.create("camera-" + settings.name(), this::run);
    }

    public CameraSettings settings() {
        return settings;
    }

    /** The sink is called for each frame, on the camera's thread, and must be quick. */
    public synchronized void addSink(Consumer<Frame> sink) {
        sinks.add(sink);
    }

    /** Once this returns, the sink is not running and is not called again. */
    public synchronized void removeSink(Consumer<Frame> sink) {
        sinks.remove(sink);
    }

    public synchronized Health health() {
        return new Health(settings.name(), fps, Optional.ofNullable(problem));
    }

    /** Seconds since the newest frame was captured; empty before the first. */
    public synchronized OptionalDouble frameAge() {
        return capturedAt == 0 ? OptionalDouble.empty() : OptionalDouble.of(clock.seconds() - capturedAt);
    }

    Thread thread() {
        return thread;
    }

    /** Called from another thread, because a frozen camera's own is stuck in its read. */
    synchronized void showIfLost() {
        double silence = clock.seconds() - capturedAt;
        if (problem == null && silence > Math.max(FROZEN_SECONDS, 3 / settings.fps())) {
            markNoSignal("the camera has stopped sending");
        }
        if (problem != null && !sinks.isEmpty()) {
            Mat picture = new Mat(frame.height(), frame.width(), CvType.CV_8UC3, new Scalar(36, 28, 24));
            TextOverlay.centred(picture, "NO SIGNAL", 0.45, 2.4, new Scalar(70, 170, 255));
            TextOverlay.centred(picture, settings.name(), 0.6, 1, Scalar.all(230));
            TextOverlay.centred(picture, problem, 0.7, 0.85, Scalar.all(190));
            publish(into -> into.setBgr(picture));
            picture.release();
        }
    }

    private void run() {
        Backoff backoff = new Backoff(250, 4000);
        try (FrameConverter converter = new FrameConverter(settings)) {
            while (true) {
                try (FrameSource source = settings.source().open(settings, robot, clock)) {
                    for (int damaged = 0; !Thread.currentThread().isInterrupted(); ) {
                        Picture picture = source.read();
                        if (rateLimit.tryAcquire()) {
                            damaged = process(picture, converter) ? 0 : damaged + 1;
                        }
                        if (damaged == 0) {
                            backoff.reset();
                        } else if (damaged == MAX_DAMAGED_FRAMES) {
                            throw new IOException("its pictures cannot be decoded");
                        }
                    }
                } catch (IOException | RuntimeException e) {
                    markNoSignal(Text.reason(e));
                }
                Thread.sleep(backoff.nextMillis());
            }
        } catch (InterruptedException e) {
            LOG.debug("Camera {} ends", settings.name());
        }
    }

    /** False for a damaged picture. While nobody looks, only one now and then is decoded, to tell that all is well. */
    private boolean process(Picture picture, FrameConverter converter) {
        double arrivedAt = clock.seconds();
        if (!needsDecoding() && arrivedAt - decodedAt < RATE_WINDOW_SECONDS) {
            count(arrivedAt);
            return true;
        }
        Optional<Consumer<Frame>> converted = converter.convert(picture);
        converted.ifPresent(writer -> {
            decodedAt = arrivedAt;
            synchronized (this) {
                count(arrivedAt);
                publish(writer);
            }
        });
        return converted.isPresent();
    }

    private synchronized boolean needsDecoding() {
        return !sinks.isEmpty() || problem != null;
    }

    private synchronized void count(double arrivedAt) {
        capturedAt = arrivedAt;
        if (problem != null) {
            problem = null;
            windowStart = capturedAt;
            windowFrames = 0;
        } else {
            measureRate();
        }
    }

    private void measureRate() {
        windowFrames++;
        if (capturedAt - windowStart >= RATE_WINDOW_SECONDS) {
            boolean first = fps == 0;
            fps = windowFrames / (capturedAt - windowStart);
            windowStart = capturedAt;
            windowFrames = 0;
            if (first) {
                LOG.info(
                        "Camera {} delivers {} frames a second; {} were asked for",
                        settings.name(),
                        Math.round(fps),
                        Text.number(settings.fps()));
            }
        }
    }

    private synchronized void markNoSignal(String reason) {
        if (!reason.equals(problem) && !thread.isInterrupted()) {
            LOG.warn("Camera {} has no signal: {}", settings.name(), reason);
        }
        problem = reason;
        fps = 0;
    }

    private void publish(Consumer<Frame> writer) {
        writer.accept(frame);
        frame.setCapturedAt(problem == null ? OptionalDouble.of(capturedAt) : OptionalDouble.empty());
        sinks.forEach(sink -> sink.accept(frame));
    }
}
