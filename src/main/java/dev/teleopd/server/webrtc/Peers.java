package dev.teleopd.server.webrtc;

import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.loop.Control;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.server.protocol.SeatCommand;
import dev.teleopd.server.protocol.StateMessage;
import dev.teleopd.server.protocol.StateMessage.Party;
import dev.teleopd.server.protocol.StateWriter;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Host;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * All connections: one operator's and up to four viewers'. One thread owns them. Another negotiates new ones, so that
 * someone who joins never holds up the operator's texts and state.
 */
public final class Peers implements Signalling, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Peers.class);
    private static final String NO_NETWORK =
            "Video cannot start: this machine has no network interface but loopback, which WebRTC ignores."
                    + " Join any network, or add a virtual one as docs/operating.md shows";
    private static final int MAX_VIEWERS = 4;
    private static final int MAX_WAITING_OFFERS = 8;
    private static final double CONNECT_SECONDS = 10;
    private static final double PAUSE_SECONDS = 30;
    private static final long STATE_MILLIS = 50;
    private static final long CLOSE_MILLIS = 400;

    /** Texts that would flood the log, or repeat the one line that each engagement and stop has there. */
    private static final Pattern ROUTINE = Pattern.compile("Lift Distance|Cmd: |Teleop Mode: |Stopped: ");

    private final Control control;
    private final IceSettings ice;
    private final List<Camera> cameras;
    private final Clock clock;
    private final StateWriter states;
    private final PeerFactoryRecycler factories = new PeerFactoryRecycler();
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, body -> Threads.create("peers", body), new ThreadPoolExecutor.DiscardPolicy());
    private final BlockingQueue<Runnable> waitingOffers = new ArrayBlockingQueue<>(MAX_WAITING_OFFERS);
    private final ExecutorService negotiator = new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, waitingOffers, body -> Threads.create("negotiator", body));
    /** Further texts and seat requests are dropped. */
    private final Semaphore waitingTasks = new Semaphore(1024);

    private final Map<PeerSession, Member> members = new LinkedHashMap<>();
    private final OperatorSeat<PeerSession> seat;
    private double engagedAt;

    private record Member(SeatPreference preference, double joinedAt) {}

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
    public Peers(Control control, StateWriter states, List<Camera> cameras, IceSettings ice, Clock clock) {
        this.ice = ice;
        this.control = control;
        this.cameras = cameras;
        this.clock = clock;
        this.states = states;
        this.seat = new OperatorSeat<>(clock, control::status, this::changeOperator);
        thread.scheduleWithFixedDelay(
                () -> NativeCalls.callback(this::tick), STATE_MILLIS, STATE_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Why no one could connect now, if no one could. */
    public static Optional<String> problem() {
        return Host.addresses().isEmpty() ? Optional.of(NO_NETWORK) : Optional.empty();
    }

    @Override
    public CompletableFuture<String> answer(String offer, SeatPreference preference) {
        try {
            return CompletableFuture.supplyAsync(() -> join(offer, preference), negotiator);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(
                    OfferRefusedException.ofOffer("Others are connecting right now. Try again"));
        }
    }

    /** Logs a text and sends it to everyone. Any thread may call it; it never blocks. */
    public void say(String text) {
        runUnlessFull(() -> {
            members.keySet().forEach(session -> session.say(text));
            LOG.atLevel(ROUTINE.matcher(text).lookingAt() ? Level.DEBUG : Level.INFO)
                    .log("{}", Text.oneLine(text, 600));
        });
    }

    /** Never blocks. A connection that ends meanwhile may never report, so the wait for its round trip is bounded. */
    public CompletableFuture<ConnectionStats> connectionStats() {
        return CompletableFuture.completedFuture(null).thenComposeAsync(ignored -> measure(), thread);
    }

    private CompletableFuture<ConnectionStats> measure() {
        boolean seated = seat.operator().isPresent();
        int viewers = viewers();
        return seat.operator()
                .map(PeerSession::roundTrip)
                .orElse(CompletableFuture.completedFuture(OptionalDouble.empty()))
                .completeOnTimeout(OptionalDouble.empty(), 1, TimeUnit.SECONDS)
                .thenApply(roundTrip -> new ConnectionStats(seated, viewers, roundTrip));
    }

    /** Ends the connections that were made with one of these preferences. Any thread may call it. */
    public void disconnect(Set<SeatPreference> preferences, String reason) {
        run(() -> Map.copyOf(members).forEach((session, member) -> {
            if (preferences.contains(member.preference())) {
                drop(session, reason);
            }
        }));
    }

    @Override
    public void close() {
        negotiator.shutdownNow();
        run(() -> List.copyOf(members.keySet()).forEach(session -> drop(session, "The daemon is shutting down")));
        thread.shutdown();
        factories.disposeIfUnused();
        try {
            thread.awaitTermination(CLOSE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** On the negotiator's thread. Room is checked twice, because it may go while the answer is made. */
    private String join(String offer, SeatPreference preference) {
        CompletableFuture.runAsync(() -> checkCapacity(preference), thread).join();
        problem().ifPresent(problem -> {
            throw OfferRefusedException.unavailable(problem);
        });
        PeerSession session = new PeerSession(factories, ice, control, clock, this);
        try {
            String answer = session.negotiate(offer, cameras);
            CompletableFuture.runAsync(() -> admit(session, preference), thread).join();
            return answer;
        } catch (RuntimeException | Error e) {
            run(session::close);
            throw e;
        }
    }

    /** On the negotiator's thread, so that no connection is being made meanwhile. */
    private void renewFactory() {
        Supplier<Boolean> closeAllIfDue = () -> {
            boolean due = factories.isDue(mayReconnectUnnoticed());
            if (due) {
                List.copyOf(members.keySet()).forEach(session -> drop(session, "The link was renewed, to free memory"));
            }
            return due;
        };
        if (CompletableFuture.supplyAsync(closeAllIfDue, thread).join()) {
            factories.renew();
        }
    }

    /** Our page reconnects by itself; Astra's does not, and of two pages the wrong one might get the seat. */
    private boolean mayReconnectUnnoticed() {
        return members.isEmpty()
                || (members.size() == 1
                        && members.values().stream().allMatch(member -> member.preference() != SeatPreference.DRIVE)
                        && clock.seconds() - engagedAt > PAUSE_SECONDS);
    }

    /** Returns whether the newcomer gets the seat. */
    private boolean checkCapacity(SeatPreference preference) {
        boolean seated = preference != SeatPreference.WATCH
                && seat.isOpen()
                && seat.asker().isEmpty();
        if (!seated && preference == SeatPreference.DRIVE) {
            throw OfferRefusedException.ofOffer(
                    "Another operator is connected. The seat is free once they close their page");
        }
        if (!seated && viewers() >= MAX_VIEWERS) {
            throw OfferRefusedException.ofOffer(
                    MAX_VIEWERS + " viewers are watching, which is the limit. You can join when one leaves");
        }
        return seated;
    }

    private void admit(PeerSession session, SeatPreference preference) {
        boolean seated = checkCapacity(preference);
        members.put(session, new Member(preference, clock.seconds()));
        if (seated) {
            // A silent operator is most likely gone, so is not kept as a viewer.
            seat.operator().ifPresent(silent -> drop(silent, "Another operator took the silent seat"));
            seat.give(session, "A new operator took the seat");
        } else {
            LOG.info("A viewer joined");
        }
    }

    private void changeOperator(@Nullable PeerSession leaving, @Nullable PeerSession arriving, String reason) {
        if (leaving != null) {
            leaving.setSeated(false);
        }
        control.post(new Event.SeatChanged(reason));
        LOG.info("{}", reason);
        if (arriving != null) {
            arriving.setSeated(true);
        }
        // Astra's page knows nothing of watching, and would seem to be driving still.
        Member member = members.get(leaving);
        if (leaving != null
                && member != null
                && (member.preference() == SeatPreference.DRIVE || viewers() > MAX_VIEWERS)) {
            drop(leaving, reason);
        }
    }

    private void drop(PeerSession session, String reason) {
        if (members.remove(session) != null) {
            seat.left(session, reason);
            session.close();
        }
    }

    private void handleSeatCommand(PeerSession session, SeatCommand command) {
        Member member = members.get(session);
        if (member == null || member.preference() == SeatPreference.WATCH) {
            session.say("Refused: a viewer's code cannot have the seat. Sign in with the operator's code to drive");
            return;
        }
        switch (command) {
            case REQUEST -> {
                if (!seat.ask(session)) {
                    session.say("Refused: someone else has asked for the seat. Try again when they are answered");
                }
            }
            case RELEASE -> seat.release(session);
            case DISMISS ->
                seat.dismiss(session)
                        .filter(asker -> !asker.equals(session))
                        .ifPresent(asker -> asker.say("Refused: the operator keeps the seat. Ask again later"));
        }
    }

    private void tick() {
        seat.step();
        if (control.status().mode() != Mode.NONE) {
            engagedAt = clock.seconds();
        }

        if (factories.isDue(mayReconnectUnnoticed()) && waitingOffers.isEmpty()) {
            negotiator.execute(this::renewFactory);
        }
        Map.copyOf(members).forEach((session, member) -> {
            if (!session.isConnected() && clock.seconds() - member.joinedAt() > CONNECT_SECONDS) {
                drop(session, "The offer did not connect within 10 s; UDP may be blocked");
            }
        });
        List<PeerSession> listening = members.keySet().stream()
                .filter(session -> session.canSend(ChannelKind.STATE))
                .toList();
        if (!listening.isEmpty()) {
            Function<StateMessage.Seat, String> state = states.write(
                    control.status(), cameras.stream().map(Camera::health).toList());
            for (PeerSession session : listening) {
                Party operator = relationTo(seat.operator(), session);
                Party asker = relationTo(seat.asker(), session);
                session.send(ChannelKind.STATE, state.apply(new StateMessage.Seat(operator, asker, viewers())));
            }
        }
    }

    private int viewers() {
        return members.size() - (seat.operator().isPresent() ? 1 : 0);
    }

    private static Party relationTo(Optional<PeerSession> holder, PeerSession reader) {
        return holder.map(session -> session.equals(reader) ? Party.YOU : Party.OTHER)
                .orElse(Party.NOBODY);
    }

    /** From any thread. */
    void onEnded(PeerSession session, String reason) {
        run(() -> drop(session, reason));
    }

    /** From any thread. */
    void onSeatCommand(PeerSession session, SeatCommand command) {
        runUnlessFull(() -> handleSeatCommand(session, command));
    }

    /** On the owning thread, whose executor would swallow an exception. */
    void run(Runnable task) {
        thread.execute(() -> NativeCalls.callback(task));
    }

    private void runUnlessFull(Runnable task) {
        if (waitingTasks.tryAcquire()) {
            run(() -> {
                waitingTasks.release();
                task.run();
            });
        }
    }
}
