package dev.teleopd.app.service;

import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd that the daemon is ready, how it is, and that its control thread still runs. */
public final class SystemdNotifier implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SystemdNotifier.class);
    private static final double MAX_PERIOD_SECONDS = 1;
    private static final int FEEDS_PER_TIMEOUT = 4;

    private final String address;
    private final boolean watched;
    private final LongSupplier progress;
    private final Supplier<List<String>> problems;
    private final Thread thread;
    private long fedAt;
    private String toldStatus = "";
    private boolean ready;
    private boolean failing;

    private SystemdNotifier(
            String address, OptionalDouble timeout, LongSupplier progress, Supplier<List<String>> problems) {
        this.address = address;
        this.watched = timeout.isPresent();
        this.progress = progress;
        this.problems = problems;
        double period = Math.min(MAX_PERIOD_SECONDS, timeout.orElse(Double.MAX_VALUE) / FEEDS_PER_TIMEOUT);
        this.thread = Threads.periodic("supervisor", period, this::report);
    }

    /**
     * Empty unless the environment names a socket.
     *
     * @param progress the watchdog is fed only when this has changed
     */
    public static Optional<SystemdNotifier> start(
            Map<String, String> environment, LongSupplier progress, Supplier<List<String>> problems) {
        String address = environment.getOrDefault("NOTIFY_SOCKET", "");
        if (address.isEmpty()) {
            return Optional.empty();
        }
        SystemdNotifier supervisor = new SystemdNotifier(address, watchdogTimeout(environment), progress, problems);
        supervisor.thread.start();
        return Optional.of(supervisor);
    }

    @Override
    public void close() {
        thread.interrupt();
        send("STOPPING=1\n");
    }

    private static OptionalDouble watchdogTimeout(Map<String, String> environment) {
        String self = Long.toString(ProcessHandle.current().pid());
        String microseconds = environment.getOrDefault("WATCHDOG_USEC", "");
        return microseconds.matches("[1-9]\\d{0,17}")
                        && environment.getOrDefault("WATCHDOG_PID", self).equals(self)
                ? OptionalDouble.of(Long.parseLong(microseconds) / 1e6)
                : OptionalDouble.empty();
    }

    private void report() {
        ready = ready || send("READY=1\n");
        long now = progress.getAsLong();
        if (watched && now != fedAt && send("WATCHDOG=1\n")) {
            fedAt = now;
        }
        List<String> found = problems.get();
        String status = found.isEmpty() ? "Healthy" : Text.oneLine(String.join("; ", found), 500);
        if (!status.equals(toldStatus) && send("STATUS=" + status + "\n")) {
            toldStatus = status;
        }
    }

    /** A new socket each time, because systemd makes its own anew when it is upgraded. */
    private synchronized boolean send(String message) {
        try {
            NotifySocket.send(address, message);
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("Cannot notify the supervisor at {}: {}", Text.quote(address), Text.reason(e));
            }
            failing = true;
        }
        return !failing;
    }
}
