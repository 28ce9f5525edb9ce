package dev.teleopd.control;

import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells a robot's false reports from its true ones, and from a robot that really is somewhere else. */
final class ReportFilter {
    /** A leap that the robot keeps to for this long is believed. */
    private static final double PERSISTS_SECONDS = 0.25;

    private static final double GRIP_SECONDS = 1;
    private static final double WINDOW_SECONDS = 2;
    /** False reports are frequent from this many runs of them in the window, if they are also this share of all. */
    private static final int FREQUENT_RUNS = 4;

    private static final double FREQUENT_SHARE = 0.05;

    /**
     * What to make of a report.
     *
     * @param leap set for a false report, and for the one with which a leap comes to be believed
     */
    record Verdict(boolean believed, Optional<LeapDetector.Leap> leap) {}

    private final LeapDetector leaps;
    private final Deque<Double> reports = new ArrayDeque<>();
    private final Deque<Double> runs = new ArrayDeque<>();
    private boolean inRun;
    private String lastFalsehood = "";
    private @Nullable RobotState believed;
    private @Nullable RobotState doubted;
    private double doubtedSince;
    private double heardAt;
    private Map<Side, Double> grips = Map.of();
    private double gripsSentAt;

    ReportFilter(LeapDetector leaps) {
        this.leaps = leaps;
    }

    /** {@code sent} is what the robot was last told. */
    Verdict judge(RobotState report, Setpoint sent, double now) {
        double seconds = now - heardAt;
        hear(now);
        Optional<LeapDetector.Leap> leap =
                believed == null ? Optional.empty() : leaps.find(believed, report, underWay(sent, now), seconds);
        if (leap.isPresent()) {
            if (doubted == null
                    || leaps.find(doubted, report, Setpoint.HOLD, seconds).isPresent()) {
                doubtedSince = now;
            }
            doubted = report;
            if (now - doubtedSince < PERSISTS_SECONDS) {
                if (leap.get().ofArm()) {
                    countFalse(leap.get().reason(), now);
                }
                return new Verdict(false, leap);
            }
            if (inRun) {
                runs.pollLast();
            }
        }
        believed = report;
        doubted = null;
        inRun = false;
        return new Verdict(true, leap);
    }

    /** A report that the driver already knows to be false. */
    void reject(String reason, double now) {
        hear(now);
        countFalse(reason, now);
    }

    /** What was wrong with the last report, if it was false. */
    Optional<String> falsehood() {
        return inRun ? Optional.of(lastFalsehood) : Optional.empty();
    }

    /** The latest of the false reports, while they are frequent. */
    Optional<String> frequentFalsehood() {
        return runs.size() >= Math.max(FREQUENT_RUNS, FREQUENT_SHARE * reports.size())
                ? Optional.of(lastFalsehood)
                : Optional.empty();
    }

    /** Fingers that have had the time to reach their goal are not on their way to it, but on an object. */
    private Setpoint underWay(Setpoint sent, double now) {
        gripsSentAt = sent.grippers().equals(grips) ? gripsSentAt : now;
        grips = sent.grippers();
        return now - gripsSentAt < GRIP_SECONDS
                ? sent
                : new Setpoint(sent.tools(), Map.of(), sent.head(), sent.base(), sent.place());
    }

    private void hear(double now) {
        heardAt = now;
        reports.add(now);
        forgetOld(reports, now);
        forgetOld(runs, now);
    }

    private void countFalse(String reason, double now) {
        lastFalsehood = reason;
        if (!inRun) {
            runs.add(now);
        }
        inRun = true;
    }

    private static void forgetOld(Deque<Double> times, double now) {
        while (!times.isEmpty() && now - times.getFirst() > WINDOW_SECONDS) {
            times.removeFirst();
        }
    }
}
