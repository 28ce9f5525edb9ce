package dev.teleopd.app.doctor;

import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Text;
import java.util.List;

/** The rate at which each running camera delivers. */
final class CameraCheck {
    private static final double TIMEOUT_SECONDS = 6;
    private static final double MIN_FPS_FRACTION = 0.8;

    private CameraCheck() {}

    static void run(List<Camera> cameras, Clock clock, DoctorReport report) {
        LoopPacer.waitUntil(
                clock,
                TIMEOUT_SECONDS,
                () -> cameras.stream()
                        .allMatch(camera -> isFed(camera) || camera.health().fps() > 0 || isUnplugged(camera)));
        for (Camera camera : cameras) {
            Camera.Health health = camera.health();
            String rate = Math.round(health.fps()) + " frames a second, of "
                    + Text.number(camera.settings().fps());
            if (isFed(camera)) {
                report.warn(health.name(), "not checked: its pictures come from a program that embeds teleopd");
            } else if (health.problem().isPresent()) {
                report.fail(
                        health.name(),
                        "no signal: " + health.problem().get() + " (its source is set by cameras." + health.name()
                                + " or --camera)");
            } else if (health.fps() < MIN_FPS_FRACTION * camera.settings().fps()) {
                report.warn(
                        health.name(),
                        "only " + rate
                                + "; give it more light, a USB bus of its own or a smaller size, or set a lower fps");
            } else {
                report.ok(health.name(), rate);
            }
        }
    }

    /** Others may yet come: a stream or a robot takes its time. */
    private static boolean isUnplugged(Camera camera) {
        return camera.health().problem().isPresent()
                && camera.settings().source().isUnplugged();
    }

    private static boolean isFed(Camera camera) {
        return camera.settings().source().feed().isPresent();
    }
}
