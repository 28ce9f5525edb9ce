package dev.teleopd.learning.observation;

import dev.teleopd.control.Status;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** The last seconds of control's snapshots. The control thread adds; any thread may look up, once there is one. */
public final class StatusHistory {
    /** How far back it reaches. */
    public static final double SECONDS = 4;

    /** Snapshots that come closer than this replace each other, which bounds their number. */
    private static final double SPACING = 0.002;

    private final Deque<Status> snapshots = new ArrayDeque<>();
    private double slotAt = Double.NEGATIVE_INFINITY;

    public synchronized void add(Status status) {
        if (status.at() - slotAt < SPACING) {
            snapshots.removeLast();
        } else {
            slotAt = status.at();
        }
        snapshots.addLast(status);
        while (snapshots.getFirst().at() < status.at() - SECONDS) {
            snapshots.removeFirst();
        }
    }

    /** The one whose commands were in force at that time. */
    public synchronized Status sentAt(double time) {
        Iterator<Status> newestFirst = snapshots.descendingIterator();
        Status found = newestFirst.next();
        while (found.at() > time && newestFirst.hasNext()) {
            found = newestFirst.next();
        }
        return found;
    }

    /** The one whose measurement is nearest to that time. */
    public synchronized Status measuredAt(double time) {
        Iterator<Status> newestFirst = snapshots.descendingIterator();
        Status best = newestFirst.next();
        while (best.measuredAt() > time && newestFirst.hasNext()) {
            Status older = newestFirst.next();
            if (time - older.measuredAt() > best.measuredAt() - time) {
                break;
            }
            best = older;
        }
        return best;
    }
}
