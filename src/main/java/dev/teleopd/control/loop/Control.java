package dev.teleopd.control.loop;

import dev.teleopd.control.Event;
import dev.teleopd.control.Status;

/** What the rest of the daemon sees of the control thread. Any thread may call it, and no call blocks. */
public interface Control {
    /** False if the event was refused because too many are waiting. One that stops the robot never is. */
    boolean post(Event event);

    /** At most one step old. */
    Status status();
}
