package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.app.service.Metrics;
import dev.teleopd.app.setup.WizardThread;
import dev.teleopd.server.http.Backend;
import dev.teleopd.server.http.RequestRefusedException;
import dev.teleopd.server.http.StopAnswer;
import dev.teleopd.server.http.WebServer;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Threads;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The web server with the set-up wizard behind it. No driver and no control run, so nothing can move the robot. */
final class SetupService implements Service {
    private static final String BUSY = "The robot is being set up, at /setup/";

    private final WebAccess access;
    private final LatchFile latchFile;
    private final WizardThread wizard;
    private final WebServer web;
    private final Thread codeWatch;

    /**
     * @param problem why the console could not start, if that is why the wizard is open
     * @param onEnd is run when the user has saved or left, and must not block
     */
    SetupService(Settings.Server server, SetupSettings settings, Optional<String> problem, Runnable onEnd) {
        Clock clock = Clock.system();
        access = WebAccess.loadOrCreate(server);
        latchFile = new LatchFile(server.stateDirectory());
        wizard = new WizardThread(settings, problem, clock, onEnd);
        Backend backend = new Backend(
                (offer, preference) -> {
                    throw busy();
                },
                this::emergencyStop,
                this::problems,
                () -> CompletableFuture.completedFuture(Metrics.duringSetup()),
                () -> {
                    throw busy();
                },
                name -> Optional.empty(),
                wizard);
        // The port first: a set-up that is started beside a running daemon must not touch the robot.
        web = access.listen(backend, Optional.empty(), clock);
        latchFile.start(warning -> {});
        wizard.start();
        codeWatch = Threads.periodic("access-codes", 1, () -> access.codes().ifPresent(codes -> codes.refresh()));
        codeWatch.start();
    }

    @Override
    public int port() {
        return web.port();
    }

    @Override
    public WebAccess access() {
        return access;
    }

    @Override
    public long progress() {
        return wizard.progress();
    }

    @Override
    public List<String> problems() {
        return List.of(BUSY);
    }

    @Override
    public boolean isEngaged() {
        return false;
    }

    @Override
    public void close() {
        codeWatch.interrupt();
        wizard.close();
        web.close();
        latchFile.close();
    }

    /** A press is kept for the daemon that follows. */
    private CompletableFuture<StopAnswer> emergencyStop(boolean latch) {
        if (!latch) {
            return CompletableFuture.completedFuture(new StopAnswer(
                    StopAnswer.Outcome.UNAVAILABLE, "The emergency stop is not released: finish the set-up first"));
        }
        latchFile.set(true);
        String text = "The emergency stop is latched";
        return CompletableFuture.supplyAsync(() -> {
            try {
                return new StopAnswer(
                        StopAnswer.Outcome.DONE,
                        latchFile
                                .awaitSaved(System.nanoTime() + EmergencyStop.PATIENCE.toNanos())
                                .map(problem -> text + ". " + problem)
                                .orElse(text));
            } catch (InterruptedException e) {
                return new StopAnswer(StopAnswer.Outcome.UNAVAILABLE, "The daemon is shutting down");
            }
        });
    }

    private static RequestRefusedException busy() {
        return RequestRefusedException.unavailable(BUSY);
    }
}
