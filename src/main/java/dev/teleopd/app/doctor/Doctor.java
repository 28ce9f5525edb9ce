package dev.teleopd.app.doctor;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.daemon.Hardware;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.robot.Robot;
import dev.teleopd.server.http.TlsIdentity;
import dev.teleopd.server.webrtc.IceProbe;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.DoctorReport;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/** Checks an installation. It listens to the robot and sends it no command, and it makes no codes and no certificate. */
public final class Doctor {
    private Doctor() {}

    /** True if nothing failed. Bad settings end it with their {@link ConfigException}, since all the rest needs them. */
    public static boolean examine(Supplier<Settings> reader, DoctorReport report) {
        report.ok(
                "Java",
                System.getProperty("java.version") + " on " + System.getProperty("os.arch") + ", as user "
                        + System.getProperty("user.name"));
        Optional<IceProbe> webRtc = LibraryCheck.webRtc(report);
        boolean hasOpenCv = LibraryCheck.openCv(report);
        LibraryCheck.ffmpeg(report);

        Settings settings = reader.get();
        Settings.Server server = settings.server();
        report.ok(
                "settings",
                "the robot is " + settings.profile().name() + ", with the cameras "
                        + settings.cameras().stream().map(CameraSettings::name).toList());
        StateDirectoryCheck.codes(server, report);
        Optional<TlsIdentity> identity = StateDirectoryCheck.certificate(server, Instant.now(), report);
        StateDirectoryCheck.latch(server.stateDirectory(), report);
        StateDirectoryCheck.disk("disk", server.stateDirectory(), report);
        settings.learning()
                .recording()
                .ifPresent(recording -> StateDirectoryCheck.disk("recordings", recording.directory(), report));
        boolean portIsFree = PortCheck.run(server.address(), identity, report);
        webRtc.ifPresent(probe -> NetworkCheck.run(settings.ice(), probe, report));

        if (!portIsFree) {
            // A second connection could displace that of a daemon whose operator is driving.
            report.warn(
                    "hardware",
                    "the cameras and the robot were left alone, since a daemon may be using them; to measure them, stop it first: sudo systemctl stop teleopd");
        } else if (hasOpenCv && settings.driver().checkInstallation(report)) {
            report.attempt("robot", () -> examineHardware(settings, report));
        }
        return report.conclude();
    }

    private static void examineHardware(Settings settings, DoctorReport report) {
        settings.cameras().forEach(camera -> camera.source().check(camera, report));
        Clock clock = Clock.system();
        Hardware hardware = Hardware.of(settings, clock);
        // All at once and with the robot, as in service: cameras share a bus, and some come through the robot.
        try (Cameras cameras = hardware.cameras();
                Robot robot = hardware.robot()) {
            cameras.start();
            report.attempt("robot", () -> new RobotCheck(clock).run(robot, settings.profile(), report));
            settings.driver().checkRunning(clock, report);
            hardware.servos().ifPresent(servos -> ServoCheck.servos(servos, report));
            ServoCheck.leaders(hardware.leaders(), clock, report);
            CameraCheck.run(cameras.all(), clock, report);
        }
    }
}
