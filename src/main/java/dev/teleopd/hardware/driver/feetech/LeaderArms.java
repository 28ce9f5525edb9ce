package dev.teleopd.hardware.driver.feetech;

import dev.teleopd.control.device.Leaders;
import dev.teleopd.hardware.serial.SerialLibrary;
import dev.teleopd.hardware.serial.SerialLine;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Clock;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.RateLimit;
import dev.teleopd.support.Threads;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the leader arms on this machine at 100 Hz, each on its own thread, so that one which fails delays no other. */
public final class LeaderArms implements AutoCloseable {
    private static final double PERIOD_SECONDS = 0.01;
    /** A side is still passed on with the other's readings for this long. */
    private static final double MAX_AGE_SECONDS = 0.1;

    private static final long CLOSE_MILLIS = 200;

    /** For the page. */
    public record State(Side side, Optional<String> problem) {}

    private record Newest(Leaders.Lead lead, double at) {}

    private final Map<Side, LeaderArm> arms = new EnumMap<>(Side.class);
    private final Map<Side, Newest> newest = new EnumMap<>(Side.class);
    private final List<Thread> threads = new ArrayList<>();
    private final Clock clock;
    private volatile Consumer<String> texts = text -> {};
    private volatile boolean closing;

    public LeaderArms(List<LeaderSettings> leaders, SerialLine.Opener opener, Clock clock) {
        this.clock = clock;
        leaders.forEach(leader -> {
            RateLimit limit = new RateLimit(clock, 0.1, 2);
            arms.put(leader.arm.bus().side(), new LeaderArm(leader, opener, clock, text -> {
                if (limit.tryAcquire()) {
                    texts.accept(text);
                }
            }));
        });
    }

    public void start(Consumer<Leaders.HostReading> readings, Consumer<String> operatorTexts) {
        texts = operatorTexts;
        arms.forEach((side, arm) -> threads.add(Threads.create("leader-" + side.key(), () -> {
            try {
                for (LoopPacer pacer = new LoopPacer(PERIOD_SECONDS);
                        !closing && !SerialLibrary.isExiting();
                        pacer.await()) {
                    arm.read().ifPresent(lead -> pass(side, lead, readings));
                }
            } finally {
                arm.close();
            }
        })));
        threads.forEach(Thread::start);
    }

    public List<State> states() {
        return arms.entrySet().stream()
                .map(arm -> new State(arm.getKey(), arm.getValue().problem()))
                .toList();
    }

    @Override
    public void close() {
        closing = true;
        threads.forEach(thread -> Threads.join(thread, CLOSE_MILLIS));
    }

    private synchronized void pass(Side side, Leaders.Lead lead, Consumer<Leaders.HostReading> readings) {
        double now = clock.seconds();
        newest.put(side, new Newest(lead, now));
        newest.values().removeIf(old -> now - old.at() > MAX_AGE_SECONDS);
        Map<Side, Leaders.Lead> leads = new EnumMap<>(Side.class);
        newest.forEach((each, reading) -> leads.put(each, reading.lead()));
        readings.accept(new Leaders.HostReading(now, leads));
    }
}
