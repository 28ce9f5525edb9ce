package dev.teleopd.app.cli;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.daemon.Daemon;
import dev.teleopd.app.service.SystemdNotifier;
import dev.teleopd.support.Logging;
import dev.teleopd.support.Threads;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;

@CommandLine.Command(
        name = "serve",
        sortOptions = false,
        description = "Run the daemon. A flag overrides its TELEOPD_* variable, which overrides the settings file.")
final class ServeCommand implements Callable<Integer> {
    @CommandLine.Mixin
    private SettingsOptions options = new SettingsOptions();

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = options.read();
        Daemon daemon = new Daemon(settings);
        Optional<SystemdNotifier> notifier = SystemdNotifier.start(System.getenv(), daemon::progress, daemon::problems);
        Runnable shutdown = () -> {
            notifier.ifPresent(SystemdNotifier::close);
            daemon.close();
            Logging.flush();
            // Being told to stop is no failure, but the JVM would exit with 143.
            Runtime.getRuntime().halt(0);
        };
        Runtime.getRuntime().addShutdownHook(new Thread(shutdown, "shutdown"));
        Threads.periodic(
                        "housekeeping",
                        IdleGarbageCollector.PERIOD_SECONDS,
                        new IdleGarbageCollector(daemon::isEngaged))
                .start();
        System.out.print(StartupBanner.of(settings.server(), daemon));
        System.out.flush();

        Thread.currentThread().join();
        return 0;
    }
}
