package dev.teleopd.app.doctor;

import dev.teleopd.hardware.driver.Servos;
import dev.teleopd.hardware.driver.feetech.LeaderArms;
import dev.teleopd.support.Clock;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.LoopPacer;
import java.util.List;
import java.util.Locale;

/** Reports on the servos of a running robot, and on the leader arms. It only reads. */
final class ServoCheck {
    private static final double TIMEOUT_SECONDS = 2;

    private ServoCheck() {}

    static void servos(Servos robot, DoctorReport report) {
        List<Servos.Servo> each = robot.state().each();
        each.stream().flatMap(servo -> servo.warning().stream()).forEach(warning -> report.warn("servos", warning));
        if (!each.isEmpty()) {
            report.ok(
                    "servos",
                    String.format(
                            Locale.ROOT,
                            "%d answer, with at least %.1f V and at most %d °C",
                            each.size(),
                            each.stream().mapToDouble(Servos.Servo::volts).min().orElseThrow(),
                            each.stream().mapToInt(Servos.Servo::celsius).max().orElseThrow()));
        }
    }

    static void leaders(LeaderArms leaders, Clock clock, DoctorReport report) {
        try (leaders) {
            leaders.start(reading -> {}, text -> {});
            LoopPacer.waitUntil(
                    clock,
                    TIMEOUT_SECONDS,
                    () -> leaders.states().stream()
                            .allMatch(leader -> leader.problem().isEmpty()));
            for (LeaderArms.State leader : leaders.states()) {
                String subject = leader.side().key() + " leader";
                leader.problem()
                        .ifPresentOrElse(
                                problem -> report.fail(subject, problem), () -> report.ok(subject, "it answers"));
            }
        }
    }
}
