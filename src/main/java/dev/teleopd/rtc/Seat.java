package dev.teleopd.rtc;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.onvoid.webrtc.PeerConnectionFactory;
import dev.onvoid.webrtc.media.audio.AudioDeviceModule;
import dev.onvoid.webrtc.media.audio.AudioLayer;
import dev.teleopd.camera.Camera;
import dev.teleopd.control.Event;
import dev.teleopd.loop.Control;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Host;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import dev.teleopd.wire.ChannelKind;
import dev.teleopd.wire.StateMessage;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one operator's seat. A thread of its own makes every call into libwebrtc, except the cameras' frames. */
public final class Seat implements Signalling, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Seat.class);
    private static final String NO_NETWORK =
            "Video cannot start: this machine has no network interface but loopback, which WebRTC ignores."
                    + " Join any network, or add a virtual one as docs/operating.md shows";
    private static final double CONNECT_SECONDS = 10;
    private static final long STATE_MILLIS = 50;
    private static final long CLOSE_MILLIS = 400;
    /** The original page puts texts into its toasts as HTML, so nothing may look like the start of a tag. */
    private static final Pattern TAG_START = Pattern.compile("<(?=[A-Za-z/!?])");

    private final Control control;
    private final List<Camera> cameras;
    private final Clock clock;
    private final PeerConnectionFactory factory;
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, body -> Threads.create("seat", body), new ThreadPoolExecutor.DiscardPolicy());
    /** Further offers are refused, and further texts dropped. */
    private final Semaphore waitingOffers = new Semaphore(4);

    private final Semaphore waitingTexts = new Semaphore(1024);
    private @Nullable Session operator;
    private double seatedAt;

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
    public Seat(Control control, List<Camera> cameras, Clock clock) {
        this.control = control;
        this.cameras = cameras;
        this.clock = clock;
        this.factory = newFactory();
        thread.scheduleWithFixedDelay(logged(this::tick), 0, STATE_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Why no operator could connect now, if none could. */
    public static Optional<String> problem() {
        return Host.addresses().isEmpty() ? Optional.of(NO_NETWORK) : Optional.empty();
    }

    @Override
    public CompletableFuture<String> answer(String offer) {
        if (!waitingOffers.tryAcquire()) {
            return CompletableFuture.failedFuture(Refusal.ofOffer("Others are connecting right now. Try again"));
        }
        CompletableFuture<String> answer = new CompletableFuture<>();
        thread.execute(() -> {
            try {
                answer.complete(seat(offer));
            } catch (Refusal | RuntimeException | Error e) {
                answer.completeExceptionally(e);
            } finally {
                waitingOffers.release();
            }
        });
        return answer;
    }

    /** Logs a text and sends it to the operator. Any thread may call it; it never blocks. */
    public void say(String text) {
        if (waitingTexts.tryAcquire()) {
            thread.execute(logged(() -> {
                waitingTexts.release();
                if (operator != null) {
                    operator.send(
                            ChannelKind.CONTROL,
                            () -> Json.string(TAG_START.matcher(text).replaceAll("\u2039")));
                }
                if (!text.startsWith("Lift Distance")) {
                    LOG.info("{}", Text.oneLine(text, 600));
                }
            }));
        }
    }

    @Override
    public void close() {
        thread.execute(logged(() -> vacate("The daemon is shutting down")));
        thread.shutdown();
        try {
            thread.awaitTermination(CLOSE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private String seat(String offer) throws Refusal {
        if (operator != null && !(operator.isConnected() && control.status().operatorSilent())) {
            throw Refusal.ofOffer("Another operator is connected. The seat is free once they close their page");
        }
        if (problem().isPresent()) {
            throw Refusal.unavailable(NO_NETWORK);
        }
        Session session = new Session(
                factory,
                new Intake(control, this::say, clock),
                task -> thread.execute(logged(task)),
                (ended, reason) -> vacate(reason));
        try {
            String answer = session.negotiate(offer, cameras);
            if (!answer.contains("a=candidate:")) {
                throw Refusal.unavailable(
                        "Video cannot start: no network interface has a link that WebRTC can use. Check the cable or the Wi-Fi");
            }
            vacate("Another operator took the silent seat");
            operator = session;
            seatedAt = clock.seconds();
            control.post(new Event.SeatChanged("A new operator took the seat"));
            LOG.info("An operator took the seat");
            return answer;
        } catch (Refusal | RuntimeException | Error e) {
            session.close();
            throw e;
        }
    }

    private void vacate(String reason) {
        Session leaving = operator;
        if (leaving != null) {
            operator = null;
            // Before closing, to stop at once; and after, for a message that was on its way in between.
            control.post(new Event.SeatChanged(reason));
            leaving.close();
            control.post(new Event.SeatChanged(reason));
            LOG.info("The seat is free: {}", reason);
        }
    }

    private void tick() {
        if (operator != null && operator.isConnected()) {
            operator.send(ChannelKind.STATE, this::state);
        } else if (clock.seconds() - seatedAt > CONNECT_SECONDS) {
            vacate("The offer did not connect within 10 s; UDP may be blocked");
        }
    }

    private String state() {
        ObjectNode state = StateMessage.write(control.status());
        ArrayNode list = state.putArray("cameras");
        cameras.stream()
                .map(Camera::health)
                .forEach(health -> list.addObject()
                        .put("name", health.name())
                        .put("fps", Math.round(health.fps()))
                        .put("problem", health.problem().orElse(null)));
        return state.toString();
    }

    /** The executor would swallow an exception, and end a periodic task for good. */
    private static Runnable logged(Runnable task) {
        return () -> Natives.callback(task);
    }

    private static PeerConnectionFactory newFactory() {
        try {
            // The dummy needs no sound card.
            return new PeerConnectionFactory(new AudioDeviceModule(AudioLayer.kDummyAudio));
        } catch (UnsatisfiedLinkError | ExceptionInInitializerError e) {
            throw new Failure(
                    "cannot load the WebRTC library (" + Text.reason(Objects.requireNonNullElse(e.getCause(), e))
                            + "); on Debian or Ubuntu run: sudo apt-get install " + NativePackages.names(),
                    e);
        }
    }
}
