package dev.teleopd.app.cli;

import dev.teleopd.app.daemon.ServiceSwitch;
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
        ServiceProcess.run(new ServiceSwitch(options.overrides(), false));
        return 0;
    }
}
