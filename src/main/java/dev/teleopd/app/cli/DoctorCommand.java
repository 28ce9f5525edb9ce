package dev.teleopd.app.cli;

import dev.teleopd.app.doctor.Doctor;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Logging;
import java.util.concurrent.Callable;
import picocli.CommandLine;

@CommandLine.Command(
        name = "doctor",
        sortOptions = false,
        description =
                "Check libraries, settings, ports, certificate, disk, cameras and robot. Takes the flags of serve, and moves nothing.")
final class DoctorCommand implements Callable<Integer> {
    @CommandLine.Mixin
    private SettingsOptions options = new SettingsOptions();

    @Override
    public Integer call() {
        // The report says all that the parts would log.
        Logging.silence();
        return Doctor.examine(options::read, new DoctorReport(System.out::println)) ? 0 : 1;
    }
}
