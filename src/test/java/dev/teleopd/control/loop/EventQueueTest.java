package dev.teleopd.control.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Event;
import dev.teleopd.control.device.Leaders;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EventQueueTest {
    @Test
    void theHostsLeaderReplacesOnlyItsOwnReading() throws InterruptedException {
        List<Event> events = List.of(
                new Leaders.HostReading(1, Map.of()),
                new Leaders.Reading(2, Map.of()),
                new Leaders.HostReading(3, Map.of()));
        EventQueue queue = new EventQueue();
        events.forEach(queue::offer);
        assertThat(queue.drain(0)).isEqualTo(events.subList(1, 3));
    }
}
