package dev.teleopd.learning.policy;

import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.learning.observation.StatusHistory;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.support.Backoff;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a policy server checked while it is idle, and control supplied with its actions while they are wanted. */
public final class PolicyClient implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PolicyClient.class);
    private static final long POLL_MILLIS = 10;
    private static final double PING_SECONDS = 2;
    /** A model's first answer includes its warming up. */
    private static final int FIRST_TIMEOUT_FACTOR = 6;

    /** What the policy is to see and to drive. */
    public record Context(
            RobotProfile profile,
            ActionSpace actions,
            Control control,
            StatusHistory history,
            List<Camera> cameras,
            Supplier<Task> task) {}

    private final PolicySettings settings;
    private final Context context;
    private final Clock clock;
    private final Thread thread = Threads.create("policy", this::run);
    private final Backoff retries = new Backoff(500, 4000);
    private final ChunkScheduler scheduler = new ChunkScheduler();
    private Optional<String> reported = Optional.empty();
    private volatile double inference;

    /** JeroMQ clears the interrupt of a thread that waits for an answer. */
    private volatile boolean closed;

    /** The run that the server knows of, and its sampler. They outlive a connection, since a takeover may. */
    private int run;

    private @Nullable StateSampler samplerOfRun;

    public PolicyClient(PolicySettings settings, Context context, Clock clock) {
        this.settings = settings;
        this.context = context;
        this.clock = clock;
    }

    public void start() {
        report(Optional.of("The policy server has not answered yet"));
        thread.start();
    }

    /** From the last observation to its actions, in seconds. */
    public double inference() {
        return inference;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private void run() {
        try (PolicyProtocol protocol = settings.protocol().create(settings, clock, () -> closed)) {
            while (!closed) {
                try {
                    new Connection(protocol).serve();
                } catch (PolicyException e) {
                    report(Optional.of(Text.reason(e)));
                } catch (RuntimeException | OutOfMemoryError e) {
                    report(Optional.of("The policy client failed: " + Text.reason(e)));
                    LOG.debug("The policy client threw", e);
                }
                Thread.sleep(retries.nextMillis());
            }
        } catch (InterruptedException e) {
            LOG.debug("The policy client ends");
        }
    }

    private void report(Optional<String> problem) {
        if (!problem.equals(reported) && !closed) {
            LOG.info("{}", problem.orElse("The policy server at " + settings.address() + " fits this robot"));
            reported = problem;
            context.control().post(new PolicyRun.Checked(problem));
        }
    }

    /** One server, from its check to its first failure. */
    private final class Connection {
        private final PolicyProtocol protocol;
        private final FeatureLayout layout;

        Connection(PolicyProtocol protocol) throws PolicyException {
            if (context.control().status().robotProblem().isPresent()) {
                // A server that is down is reported even so.
                protocol.ping();
            }
            Status status = context.control().status();
            if (status.robotProblem().isPresent()) {
                throw new PolicyException("The policy cannot be checked until the robot reports");
            }
            this.protocol = protocol;
            this.layout = FeatureLayout.of(context.profile(), context.actions(), status.measured());
            Optional<String> missing = layout.jointMissingFrom(status.measured());
            if (missing.isPresent()) {
                throw new PolicyException(
                        "Joint actions need the joint " + missing.get() + ", which the robot does not report");
            }
        }

        void serve() throws PolicyException, InterruptedException {
            List<String> cameras = context.cameras().stream()
                    .map(camera -> camera.settings().name())
                    .toList();
            try (ObservationBuilder builder = new ObservationBuilder(
                    protocol.handshake(layout, cameras), context.cameras(), context.history(), settings.fps())) {
                for (int waits = 0; waits < 200 && !builder.hasPictures(); waits++) {
                    Thread.sleep(POLL_MILLIS);
                }
                // Only an answer shows the sizes of the actions, and whether those of the state suit the server.
                requestChunk(
                        builder,
                        new StateSampler(layout, context.control().status()),
                        0,
                        FIRST_TIMEOUT_FACTOR * settings.timeout());
                report(Optional.empty());
                retries.reset();
                supplyActions(builder);
            }
        }

        private void supplyActions(ObservationBuilder builder) throws PolicyException, InterruptedException {
            StateSampler sampler = samplerOfRun != null && samplerOfRun.fits(layout)
                    ? samplerOfRun
                    : new StateSampler(layout, context.control().status());
            double answeredAt = clock.seconds();
            while (!closed) {
                Status status = context.control().status();
                PolicyRun.State policy = status.policy();
                if (policy.run() != run) {
                    run = policy.run();
                    sampler = new StateSampler(layout, status);
                    samplerOfRun = sampler;
                    protocol.reset();
                } else if (status.at() < answeredAt + POLL_MILLIS / 1000.0) {
                    // Control may not have seen the last chunk yet.
                    Thread.sleep(POLL_MILLIS / 2);
                } else if (policy.wantsActions() && scheduler.isDue(policy.buffered())) {
                    context.control().post(requestChunk(builder, sampler, policy.request(), settings.timeout()));
                    scheduler.answeredIn(inference);
                    answeredAt = clock.seconds();
                } else if ((!policy.wantsActions() || policy.buffered() > PING_SECONDS / 2)
                        && clock.seconds() - answeredAt > PING_SECONDS) {
                    // Also during a long chunk, which must not play on for a server that has died.
                    protocol.ping();
                    answeredAt = clock.seconds();
                } else {
                    // The sampler counts the base's whole turns only if it looks often.
                    sampler.state(status);
                    Thread.sleep(POLL_MILLIS);
                }
            }
        }

        private PolicyRun.Chunk requestChunk(
                ObservationBuilder builder, StateSampler sampler, int request, double timeout) throws PolicyException {
            double period = 1 / settings.fps();
            // The cameras' newest pictures are half a period old on average.
            double time = clock.seconds() - period / 2;
            PolicyProtocol.Actions actions =
                    protocol.infer(builder.observe(time, sampler, context.task().get()), timeout);
            List<Setpoint> steps = new ArrayList<>();
            try {
                for (Map<String, float[]> groups : actions.steps()) {
                    steps.add(layout.decode(groups, Optional.of(sampler.origin())));
                }
            } catch (BadMessageException e) {
                throw new PolicyException("The policy's action " + e.reason());
            }
            inference = clock.seconds() - time - period / 2;
            return new PolicyRun.Chunk(request, time + period * actions.firstStep(), layout.trajectory(period, steps));
        }
    }
}
