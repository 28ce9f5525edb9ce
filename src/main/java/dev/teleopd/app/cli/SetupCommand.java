package dev.teleopd.app.cli;

import dev.teleopd.app.daemon.ServiceSwitch;
import dev.teleopd.support.Failure;
import java.net.BindException;
import java.util.concurrent.Callable;
import picocli.CommandLine;

@CommandLine.Command(
        name = "setup",
        sortOptions = false,
        description =
                "Set up a USB arm (SO-100, SO-101, LeKiwi) in the browser, and then run the daemon as serve does.")
final class SetupCommand implements Callable<Integer> {
    @CommandLine.Mixin
    private SettingsOptions options = new SettingsOptions();

    @Override
    public Integer call() throws InterruptedException {
        ServiceProcess.run(start());
        return 0;
    }

    private ServiceSwitch start() {
        try {
            return new ServiceSwitch(options.overrides(), true);
        } catch (Failure e) {
            if (e.getCause() instanceof BindException) {
                throw new Failure(e.getMessage() + ". If teleopd runs already, press \"Set up\" in its console", e);
            }
            throw e;
        }
    }
}
