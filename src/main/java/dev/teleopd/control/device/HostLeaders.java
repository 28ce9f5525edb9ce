package dev.teleopd.control.device;

import dev.teleopd.control.CombinedInput;
import dev.teleopd.control.Event;
import dev.teleopd.control.InputDevice;
import dev.teleopd.robot.Side;
import java.util.EnumMap;
import java.util.Map;

/** The leader arms on the daemon's host. They report all the time, so each takes hold only by being moved. */
final class HostLeaders implements InputDevice {
    /** Well over the play of a limp arm on a desk that is bumped. */
    private static final double MOVED_METRES = 0.03;

    private static final double MOVED_RADIANS = 0.08;
    private static final double MOVED_GRIPPER = 0.2;
    /** A false reading is over sooner. */
    private static final double MOVED_SECONDS = 0.05;

    private final double timeout;
    private final Map<Side, Leader> leaders = new EnumMap<>(Side.class);

    HostLeaders(double timeout) {
        this.timeout = timeout;
    }

    @Override
    public void accept(Event.Input input, double now) {
        if (input instanceof Leaders.HostReading reading) {
            reading.leads().forEach((side, lead) -> {
                Leader leader = leaders.get(side);
                if (leader == null || reading.readAt() - leader.readAt >= timeout) {
                    leaders.put(side, new Leader(lead, reading.readAt()));
                } else {
                    leader.read(lead, reading.readAt());
                }
            });
        }
    }

    @Override
    public void engaged(double now) {
        leaders.values().forEach(Leader::letGo);
    }

    /** Comes after all other devices, to which it yields. */
    @Override
    public void contribute(CombinedInput combined, double now) {
        leaders.forEach((side, leader) -> {
            if (now - leader.readAt >= timeout || combined.arm(side).isMoved()) {
                leader.letGo();
            } else if (leader.holding && combined.robot().has(side)) {
                leader.newest.addTo(combined, side, this, leader.grip);
                combined.takeOver();
            }
        });
    }

    private static final class Leader {
        private Leaders.Lead newest;
        private double readAt;
        /** Where it lay when it last let go. */
        private Leaders.Lead resting;

        private double awaySince = Double.POSITIVE_INFINITY;
        private boolean holding;
        private Object grip = new Object();

        Leader(Leaders.Lead first, double at) {
            newest = first;
            resting = first;
            readAt = at;
        }

        void read(Leaders.Lead lead, double at) {
            boolean leapt = !lead.continues(newest, at - readAt);
            grip = leapt ? new Object() : grip;
            resting = leapt ? lead : resting;
            boolean rests = lead.isNear(resting, MOVED_METRES, MOVED_RADIANS)
                    && Math.abs(lead.gripper() - resting.gripper()) <= MOVED_GRIPPER;
            // From the first reading that is away, so that one alone never counts, however late it came.
            awaySince = rests || leapt ? Double.POSITIVE_INFINITY : Math.min(awaySince, at);
            holding |= at - awaySince >= MOVED_SECONDS;
            newest = lead;
            readAt = at;
        }

        void letGo() {
            holding = false;
            resting = newest;
            awaySince = Double.POSITIVE_INFINITY;
        }
    }
}
