package dev.teleopd.hardware.driver.mujoco;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.teleopd.support.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One compiled model and its state. Not thread-safe.
 *
 * <p>MuJoCo's error handler must not return, and Java cannot unwind native frames. So every call runs on a thread that
 * can be given up, while the caller gets an {@link EngineException}.
 */
final class Engine implements AutoCloseable {
    // From mjtState and mjtObj.
    private static final int POSITIONS = 1 << 1;
    private static final int VELOCITIES = 1 << 2;
    private static final int CONTROLS = 1 << 6;
    private static final int GEOM = 5;

    /** In metres or radians a second. MuJoCo itself objects only at 1e10. */
    private static final double MAX_PLAUSIBLE_SPEED = 1000;

    private static final ThreadLocal<Engine> CALLER = new ThreadLocal<>();

    /** MuJoCo's qpos and qvel. */
    @SuppressWarnings("ArrayRecordComponent") // They go to and from C as they are, and are never compared.
    record State(double[] positions, double[] velocities) {}

    /** The names of two geoms. */
    record GeomPair(String one, String other) {}

    private final MujocoLibrary.Functions mujoco;
    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(body -> Threads.create("mujoco-engine", () -> {
                CALLER.set(this);
                body.run();
            }));
    private final Pointer model;
    private final Pointer data;
    private CompletableFuture<?> running = new CompletableFuture<>();
    private @Nullable String warning;
    private @Nullable EngineException fatalError;

    Engine(MujocoLibrary library, String xml) {
        this.mujoco = library.functions();
        try {
            this.model = call(() -> compile(xml));
            this.data = call(() -> mujoco.mj_makeData(model));
        } catch (EngineException e) {
            thread.shutdown();
            throw e;
        }
    }

    static void onError(String message) {
        Engine engine = CALLER.get();
        if (engine != null) {
            engine.fatalError = new EngineException(message, true);
            engine.running.completeExceptionally(engine.fatalError);
        }
        new Semaphore(0).acquireUninterruptibly();
    }

    static void onWarning(String message) {
        Engine engine = CALLER.get();
        if (engine != null && engine.warning == null) {
            engine.warning = message;
        }
    }

    /** Forgets all that has happened, and goes on from this state. */
    void restart(State state) {
        call(() -> {
            mujoco.mj_resetData(model, data);
            set(POSITIONS, state.positions());
            set(VELOCITIES, state.velocities());
            mujoco.mj_kinematics(model, data);
            warning = null;
            return state;
        });
    }

    State step(double[] controls, int steps) {
        return call(() -> {
            set(CONTROLS, controls);
            for (int i = 0; i < steps && warning == null; i++) {
                mujoco.mj_step(model, data);
            }
            // MuJoCo warns of a state that has diverged, and then carries on from zero.
            if (warning != null) {
                throw new EngineException(warning, false);
            }
            State state = new State(get(POSITIONS), get(VELOCITIES));
            if (!Arrays.stream(state.velocities()).allMatch(speed -> Math.abs(speed) < MAX_PLAUSIBLE_SPEED)) {
                throw new EngineException("something moves impossibly fast", false);
            }
            return state;
        });
    }

    /** Those of the pairs that are less than so far apart. */
    List<GeomPair> nearerThan(double metres, List<GeomPair> pairs) {
        return call(() -> pairs.stream()
                .filter(pair ->
                        mujoco.mj_geomDistance(model, data, geom(pair.one()), geom(pair.other()), 2 * metres, null)
                                < metres)
                .toList());
    }

    @Override
    public void close() {
        // A call that was given up still holds the memory.
        if (fatalError == null && !thread.isShutdown()) {
            thread.execute(() -> {
                mujoco.mj_deleteData(data);
                mujoco.mj_deleteModel(model);
            });
        }
        thread.shutdown();
    }

    private Pointer compile(String xml) {
        byte[] error = new byte[1000];
        Pointer spec = mujoco.mj_parseXMLString(xml, null, error, error.length);
        if (spec == null) {
            throw new EngineException(Native.toString(error, "UTF-8"), true);
        }
        try {
            Pointer compiled = mujoco.mj_compile(spec, null);
            if (compiled == null) {
                throw new EngineException(mujoco.mjs_getError(spec), true);
            }
            return compiled;
        } finally {
            mujoco.mj_deleteSpec(spec);
        }
    }

    private int geom(String name) {
        int id = mujoco.mj_name2id(model, GEOM, name);
        if (id < 0) {
            throw new IllegalArgumentException("the model has no geom " + name);
        }
        return id;
    }

    private double[] get(int part) {
        double[] values = new double[mujoco.mj_stateSize(model, part)];
        mujoco.mj_getState(model, data, values, part);
        return values;
    }

    private void set(int part, double[] values) {
        int size = mujoco.mj_stateSize(model, part);
        if (values.length != size) {
            throw new EngineException(
                    "its state has " + size + " numbers where teleopd expects " + values.length, true);
        }
        mujoco.mj_setState(model, data, values, part);
    }

    private <T> T call(Supplier<T> work) {
        if (fatalError != null) {
            throw fatalError;
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        running = result;
        try {
            return result.completeAsync(work, thread).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof EngineException known
                    ? known
                    : new EngineException(requireNonNull(e.getCause()).toString(), true);
        }
    }
}
