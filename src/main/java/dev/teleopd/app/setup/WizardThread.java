package dev.teleopd.app.setup;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.serial.UsbSerialLine;
import dev.teleopd.server.http.RequestRefusedException;
import dev.teleopd.server.http.SetupBackend;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import dev.teleopd.support.Threads;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link Wizard} on a thread of its own, which alone touches the ports, and answers the routes from its state. */
public final class WizardThread implements SetupBackend, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WizardThread.class);
    private static final long POLL_MILLIS = 20;
    private static final int MAX_WAITING_ACTIONS = 16;
    /** Long enough for a save to finish. */
    private static final long CLOSE_MILLIS = 2000;
    /** Searching ports and loading the camera library take longer than systemd's watchdog waits. */
    private static final double MAX_TURN_SECONDS = 60;

    private record Order(Action action, CompletableFuture<JsonNode> answer) {}

    private final Clock clock;
    private final Runnable onEnd;
    private final CameraPreviews previews;
    private final Wizard wizard;
    private final BlockingQueue<Order> orders = new ArrayBlockingQueue<>(MAX_WAITING_ACTIONS);
    private final Thread thread = Threads.create("setup", this::run);
    private volatile JsonNode state = Json.object().put("step", "starting");
    private volatile double turnStartedAt;
    private volatile boolean closing;
    private boolean isFailing;

    /** Opens nothing until it is started. {@code onEnd} is run when the user has saved or left. */
    public WizardThread(SetupSettings settings, Optional<String> problem, Clock clock, Runnable onEnd) {
        this.clock = clock;
        this.onEnd = onEnd;
        this.previews = new CameraPreviews(clock);
        this.wizard = new Wizard(settings, problem, UsbSerialLine::open, previews, clock);
    }

    public void start() {
        thread.start();
    }

    /** Changes for as long as the thread is not stuck. */
    public long progress() {
        return clock.seconds() - turnStartedAt < MAX_TURN_SECONDS ? System.nanoTime() : 0;
    }

    @Override
    public void open() {}

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public JsonNode state() {
        return state;
    }

    @Override
    public CompletableFuture<JsonNode> act(String action, JsonNode arguments) {
        Order order = new Order(new Action(action, arguments), new CompletableFuture<>());
        if (closing || !orders.offer(order)) {
            throw RequestRefusedException.unavailable("The set-up is busy. Try again");
        }
        return order.answer();
    }

    @Override
    public Optional<ByteBuffer> picture(int camera) {
        return previews.picture(camera);
    }

    /** The thread is not interrupted, since that would cut a save short. */
    @Override
    public void close() {
        closing = true;
        Threads.join(thread, CLOSE_MILLIS);
    }

    private void run() {
        try (wizard) {
            while (!closing && !wizard.hasEnded()) {
                turnStartedAt = clock.seconds();
                Order order = orders.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (order == null) {
                    publish();
                } else {
                    answer(order);
                }
            }
        } catch (InterruptedException e) {
            LOG.warn("The set-up's thread was interrupted");
        }
        if (!closing) {
            closing = true;
            onEnd.run();
        }
    }

    /** The state first, so that the page finds what the action has changed. */
    private void answer(Order order) {
        try {
            JsonNode answer = wizard.act(order.action());
            publish();
            order.answer().complete(answer);
        } catch (RuntimeException e) {
            publish();
            order.answer().completeExceptionally(e);
        }
    }

    private void publish() {
        try {
            wizard.poll();
            state = wizard.state();
            isFailing = false;
        } catch (RuntimeException e) {
            if (!isFailing) {
                LOG.error("The set-up failed", e);
            }
            isFailing = true;
            state = Json.object().put("step", "failed");
        }
    }
}
