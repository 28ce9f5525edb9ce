package dev.teleopd.hardware.driver.plugin;

import static java.util.Objects.requireNonNull;

import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.time.Duration;
import java.util.ServiceConfigurationError;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs an integrator's code so that it can neither hang teleopd nor end it with a stack trace. {@code name} begins a
 * sentence. The code, and threads that it starts, have {@code loader} as their context.
 */
record PluginCalls(String name, ClassLoader loader) {
    private static final Logger LOG = LoggerFactory.getLogger(PluginCalls.class);

    /** Throws a {@link ConfigException} of the code's as it is, and a {@link Failure} for all else. */
    <T> T call(String verb, Duration timeout, Callable<@Nullable T> code) {
        FutureTask<@Nullable T> task = new FutureTask<>(code);
        Thread thread = Threads.create("robot-plugin", task);
        thread.setContextClassLoader(loader);
        thread.start();
        String failed = name + " failed to " + verb + ": ";
        try {
            T result = task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (result == null) {
                throw new Failure(failed + "it returned null");
            }
            return result;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof ConfigException mistake) {
                throw mistake;
            }
            LOG.debug("{} threw", name, e.getCause());
            throw new Failure(failed + reason(requireNonNull(e.getCause())) + "; TELEOPD_LOG=debug shows where", e);
        } catch (TimeoutException e) {
            throw new Failure(
                    failed + "it did not return within " + Text.number(timeout.toMillis() / 1000.0)
                            + " s; it must wait for the robot on a thread of its own",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure(failed + "teleopd was interrupted", e);
        } finally {
            task.cancel(true);
        }
    }

    void run(String verb, Duration timeout, Runnable code) {
        call(verb, timeout, Executors.callable(code, true));
    }

    static String reason(Throwable error) {
        if (error instanceof NoClassDefFoundError) {
            return "the class " + Text.reason(error) + " is missing; put its jar beside the plug-in's";
        }
        boolean wraps = error instanceof ServiceConfigurationError || error instanceof ExceptionInInitializerError;
        return wraps && error.getCause() != null ? reason(error.getCause()) : Text.reason(error);
    }
}
