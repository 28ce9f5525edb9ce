package dev.teleopd.app.cli;

import dev.teleopd.app.daemon.ServiceSwitch;
import dev.teleopd.app.service.SystemdNotifier;
import dev.teleopd.support.Logging;
import dev.teleopd.support.Threads;
import java.util.Optional;

/** What {@code serve} and {@code setup} do as a process: signals, systemd and the banner. */
final class ServiceProcess {
    private ServiceProcess() {}

    static void run(ServiceSwitch service) throws InterruptedException {
        Optional<SystemdNotifier> notifier =
                SystemdNotifier.start(System.getenv(), service::progress, service::problems);
        Thread shutdown = new Thread(
                () -> {
                    notifier.ifPresent(SystemdNotifier::close);
                    service.close();
                    Logging.flush();
                    // Being told to stop is no failure, but the JVM would exit with 143.
                    Runtime.getRuntime().halt(0);
                },
                "shutdown");
        Runtime.getRuntime().addShutdownHook(shutdown);
        Threads.periodic(
                        "housekeeping",
                        IdleGarbageCollector.PERIOD_SECONDS,
                        new IdleGarbageCollector(service::isEngaged))
                .start();
        System.out.print(StartupBanner.of(service));
        System.out.flush();
        try {
            service.run();
        } catch (RuntimeException e) {
            // Nothing runs any more, and the hook would turn the failure into exit status 0.
            Runtime.getRuntime().removeShutdownHook(shutdown);
            throw e;
        }
    }
}
