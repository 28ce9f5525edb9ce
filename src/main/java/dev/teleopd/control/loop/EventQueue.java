package dev.teleopd.control.loop;

import dev.teleopd.control.Event;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Events on their way to the control thread, in order of arrival. A stream keeps only its newest event. When the queue
 * is full a further command is refused, while an event that stops the robot displaces the commands before it.
 */
final class EventQueue {
    static final int CAPACITY = 256;

    private final Map<Object, Event> waiting = new LinkedHashMap<>();
    private final Lock lock = new ReentrantLock();
    private final Condition filled = lock.newCondition();

    boolean offer(Event event) {
        lock.lock();
        try {
            Object key = event instanceof Event.Streamed ? event.getClass() : new Object();
            if (waiting.size() >= CAPACITY && !(event instanceof Event.Streamed)) {
                if (!event.stops()) {
                    return false;
                }
                Set<Object> kinds = new HashSet<>();
                waiting.values()
                        .removeIf(old -> old instanceof Event.Commanded commanded
                                ? !old.stops() || !kinds.add(commanded.command())
                                : !kinds.add(old.getClass()));
            }
            waiting.remove(key);
            waiting.put(key, event);
            filled.signal();
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** All waiting events; none if none came in the given time. */
    List<Event> drain(long waitNanos) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            long left = waitNanos;
            while (waiting.isEmpty() && left > 0) {
                left = filled.awaitNanos(left);
            }
            List<Event> events = List.copyOf(waiting.values());
            waiting.clear();
            return events;
        } finally {
            lock.unlock();
        }
    }
}
