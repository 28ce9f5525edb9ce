package dev.teleopd.control.loop;

import dev.teleopd.control.Event;
import dev.teleopd.control.Mode;
import dev.teleopd.control.StopCause;
import dev.teleopd.support.DurationHistogram;
import dev.teleopd.support.Text;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** What the control thread has done: counted for the metrics and the supervisor, and logged. Any thread may read it. */
public final class ControlStats {
    private static final Logger LOG = LoggerFactory.getLogger(ControlStats.class);
    private static final double FALSE_REPORT_LOG_SECONDS = 10;

    private final DurationHistogram period = new DurationHistogram(0.0105, 0.011, 0.012, 0.015, 0.02, 0.05, 0.1, 0.25);
    private final DurationHistogram inputAge = new DurationHistogram(0.01, 0.02, 0.035, 0.05, 0.1, 0.25, 0.5, 1.0);
    private final AtomicLong ticks = new AtomicLong();
    private final AtomicLong engagements = new AtomicLong();
    private final AtomicLong falseReports = new AtomicLong();
    private final Map<StopCause, Long> stops = new ConcurrentHashMap<>();
    private volatile double inputAt = Double.NaN;
    /** Owned by the control thread. */
    private double tickedAt;

    private double falseReportLoggedAt = Double.NEGATIVE_INFINITY;

    /** The time from one tick to the next. */
    public DurationHistogram period() {
        return period;
    }

    /** At each tick while the robot is engaged, the time since the operator's newest input arrived. */
    public DurationHistogram inputAge() {
        return inputAge;
    }

    /** Grows for as long as the control thread finishes its steps. */
    public long ticks() {
        return ticks.get();
    }

    public long engagements() {
        return engagements.get();
    }

    public long falseReports() {
        return falseReports.get();
    }

    public long stops(StopCause cause) {
        return stops.getOrDefault(cause, 0L);
    }

    void arrived(Event event, double now) {
        if (event instanceof Event.Input && !(event instanceof Event.HostInput)) {
            inputAt = now;
        } else if (event instanceof Event.SeatChanged) {
            inputAt = Double.NaN;
        }
    }

    void ticked(double now, Mode mode) {
        if (ticks.getAndIncrement() > 0) {
            period.add(now - tickedAt);
        }
        tickedAt = now;
        double age = now - inputAt;
        if (mode != Mode.NONE && !Double.isNaN(age)) {
            inputAge.add(Math.max(0, age));
        }
    }

    void engaged(Mode mode) {
        engagements.incrementAndGet();
        LOG.info("Engaged: {}", mode.name().toLowerCase(Locale.ROOT));
    }

    void falseReport(String reason, double now) {
        long count = falseReports.incrementAndGet();
        if (now - falseReportLoggedAt >= FALSE_REPORT_LOG_SECONDS) {
            falseReportLoggedAt = now;
            LOG.warn("Ignored a report of the robot's ({} so far): {}", count, reason);
        }
    }

    void stopped(StopCause cause, String reason) {
        stops.merge(cause, 1L, Long::sum);
        boolean wanted = cause == StopCause.OPERATOR || cause == StopCause.SHUTDOWN;
        LOG.atLevel(wanted ? Level.INFO : Level.WARN)
                .log("Stopped ({}): {}", cause.name().toLowerCase(Locale.ROOT), Text.oneLine(reason, 600));
    }
}
