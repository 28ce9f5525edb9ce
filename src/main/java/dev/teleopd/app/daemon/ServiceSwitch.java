package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the daemon or the set-up, one at a time on one port, and reads the settings anew at each change. */
public final class ServiceSwitch implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceSwitch.class);
    /** For so long a change counts as progress, since no control thread runs that could feed a watchdog. */
    private static final double MAX_SWITCH_SECONDS = 60;

    private final Overrides overrides;
    private final Clock clock = Clock.system();
    private final Semaphore requests = new Semaphore(0);
    private volatile Service service;
    private volatile double switchDeadline = -1;
    private SettingsReader settings;
    private boolean closed;

    /** Throws {@link ConfigException} or {@link Failure}. */
    public ServiceSwitch(Overrides given, boolean setupFirst) {
        overrides = given.copy();
        settings = new SettingsReader(overrides);
        service = setupFirst ? setup(Optional.empty()) : daemon();
        // A port that the system chose is kept, or the page would lose the daemon.
        if (settings.server().address().getPort() == 0) {
            overrides.flag("port", Integer.toString(service.port()));
        }
    }

    /** Returns once it is closed. Throws {@link Failure} if neither service can be started any more. */
    public void run() throws InterruptedException {
        do {
            requests.acquire();
        } while (change());
    }

    @Override
    public int port() {
        return service.port();
    }

    @Override
    public WebAccess access() {
        return service.access();
    }

    @Override
    public long progress() {
        return clock.seconds() < switchDeadline ? System.nanoTime() : service.progress();
    }

    @Override
    public List<String> problems() {
        return switchDeadline < 0 ? service.problems() : List.of("Changing between the console and the set-up");
    }

    @Override
    public boolean isEngaged() {
        return service.isEngaged();
    }

    /** Waits for a change that is under way, so that the robot is never left with a driver that nobody closes. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            service.close();
            requests.release();
        }
    }

    private synchronized boolean change() {
        if (closed) {
            return false;
        }
        boolean toSetup = service instanceof Daemon;
        LOG.info(toSetup ? "The set-up opens; the robot cannot be driven until it ends" : "The set-up has ended");
        switchDeadline = clock.seconds() + MAX_SWITCH_SECONDS;
        closed = true;
        if (service instanceof Daemon daemon) {
            daemon.closeInPlace();
        } else {
            service.close();
        }
        // A second request for the same change must not undo it.
        requests.drainPermits();
        try {
            settings = new SettingsReader(overrides);
            service = toSetup ? setup(Optional.empty()) : daemon();
        } catch (ConfigException | Failure e) {
            LOG.error("{}", e.getMessage());
            service = setup(Optional.ofNullable(e.getMessage()));
        }
        closed = false;
        switchDeadline = -1;
        return true;
    }

    private Service daemon() {
        Optional<Runnable> openSetup =
                settings.setup().isRelevant() ? Optional.of(requests::release) : Optional.empty();
        return new Daemon(settings.read(), openSetup);
    }

    private Service setup(Optional<String> problem) {
        return new SetupService(settings.server(), settings.setup(), problem, requests::release);
    }
}
