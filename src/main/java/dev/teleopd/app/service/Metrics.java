package dev.teleopd.app.service;

import dev.teleopd.control.Mode;
import dev.teleopd.control.Status;
import dev.teleopd.control.StopCause;
import dev.teleopd.control.loop.ControlLoop;
import dev.teleopd.control.loop.ControlStats;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.server.webrtc.ConnectionStats;
import java.util.List;
import java.util.Locale;

/** The page at {@code /metrics}. It is made when it is asked for, so a daemon that nobody scrapes pays nothing. */
public final class Metrics {
    private Metrics() {}

    public static String page(ControlLoop control, List<Camera> cameras, ConnectionStats links, boolean healthy) {
        PrometheusText page = health(healthy);
        addControl(page, control.status(), control.vitals());
        addCameras(page, cameras);
        page.gauge("teleopd_connections", "Connected pages.").sample("role", "operator", bit(links.operator()));
        page.sample("role", "viewer", links.viewers());
        page.gauge("teleopd_round_trip_seconds", "To the operator's browser and back.");
        links.roundTrip().ifPresent(page::sample);
        page.gauge("teleopd_heap_used_bytes", "Java heap in use, garbage included.")
                .sample(Runtime.getRuntime().totalMemory()
                        - Runtime.getRuntime().freeMemory());
        return page.toString();
    }

    public static String duringSetup() {
        return health(false).toString();
    }

    private static PrometheusText health(boolean healthy) {
        PrometheusText page = new PrometheusText();
        page.gauge("teleopd_healthy", "1 if /healthz answers 200.").sample(bit(healthy));
        return page;
    }

    private static void addControl(PrometheusText page, Status status, ControlStats vitals) {
        page.gauge("teleopd_mode", "1 for the present mode.");
        for (Mode mode : Mode.values()) {
            page.sample("mode", key(mode), bit(mode == status.mode()));
        }
        page.gauge("teleopd_emergency_stop", "1 while it is latched.").sample(bit(status.emergencyStop()));
        page.gauge("teleopd_robot_up", "1 while the robot reports its state.")
                .sample(bit(status.robotProblem().isEmpty()));
        page.counter("teleopd_engagements_total", "Times that a mode was entered in which the robot moves.")
                .sample(vitals.engagements());
        page.counter("teleopd_false_reports_total", "Reports of the robot that were ignored as false.")
                .sample(vitals.falseReports());
        page.counter("teleopd_stops_total", "Times that such a mode was stopped.");
        for (StopCause cause : StopCause.values()) {
            page.sample("cause", key(cause), vitals.stops(cause));
        }
        page.histogram(
                "teleopd_control_period_seconds", "From one tick of the control thread to the next.", vitals.period());
        page.histogram(
                "teleopd_input_age_seconds",
                "Time since the operator's newest input arrived, at each tick while engaged.",
                vitals.inputAge());
    }

    private static void addCameras(PrometheusText page, List<Camera> cameras) {
        List<Camera.Health> healths = cameras.stream().map(Camera::health).toList();
        page.gauge("teleopd_camera_up", "1 while the camera has a signal.");
        healths.forEach(health ->
                page.sample("camera", health.name(), bit(health.problem().isEmpty())));
        page.gauge("teleopd_camera_frames_per_second", "As captured over two seconds.");
        healths.forEach(health -> page.sample("camera", health.name(), health.fps()));
        page.gauge("teleopd_camera_frame_age_seconds", "Time since the newest frame was captured.");
        cameras.forEach(camera -> camera.frameAge()
                .ifPresent(age -> page.sample("camera", camera.settings().name(), age)));
    }

    private static int bit(boolean value) {
        return value ? 1 : 0;
    }

    private static String key(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
