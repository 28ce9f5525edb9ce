package dev.teleopd.hardware.driver.feetech.emulator;

import dev.teleopd.support.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** A chain of STS3215 servos. Every call first brings the mechanics up to the clock's time. Safe for any thread. */
public final class EmulatedBus {
    /** Bytes whose last has arrived at the clock's time {@code due}. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Reply(double due, byte[] bytes) {}

    /** One register that a request wrote, on the servo of this joint. */
    public record Write(double time, String joint, Register register, int value) {}

    public static final int ANY_ID = -1;
    private static final int BROADCAST = 0xFE;
    private static final int PING = 0x01;
    private static final int READ = 0x02;
    private static final int WRITE = 0x03;
    private static final int SYNC_READ = 0x82;
    private static final int SYNC_WRITE = 0x83;
    private static final int MAX_LOGGED_WRITES = 100_000;
    private static final double MAX_CATCH_UP_SECONDS = 30;

    private final Clock clock;
    private final Wire wire = new Wire();
    private final List<EmulatedServo> servos = new ArrayList<>();
    private final Deque<Write> writes = new ArrayDeque<>();
    private Mechanics mechanics = whileBeingBuilt -> {};
    private double simulatedUntil;
    private double now;
    private double lineFreeAt;
    private double lastGoalTime = Double.NaN;
    private double lastGoalChangeTime = Double.NaN;
    private int baud = 1_000_000;
    private boolean syncReadStopsAtGap;
    private Fault fault = Fault.LOST;
    private int faultyId;
    private int faultsLeft;
    private double lateness = 0.08;

    EmulatedBus(Clock clock) {
        this.clock = clock;
        simulatedUntil = clock.seconds();
    }

    public static EmulatedBus follower(Clock clock, Condition condition) {
        return Kit.FOLLOWER.build(clock, condition, 1);
    }

    public static EmulatedBus leader(Clock clock, Condition condition) {
        return Kit.LEADER.build(clock, condition, 2);
    }

    public static EmulatedBus lekiwi(Clock clock, Condition condition) {
        return Kit.LEKIWI.build(clock, condition, 3);
    }

    /** In the order of the ids that they should have, whichever they have. */
    public List<EmulatedServo> servos() {
        return List.copyOf(servos);
    }

    /** The servo that should have this id. */
    public EmulatedServo servo(int properId) {
        return servos.get(properId - 1);
    }

    /** By LeRobot's motor name. LeKiwi's {@code arm_} may be left out. */
    public EmulatedServo servo(String joint) {
        return servos.stream()
                .filter(servo -> servo.joint.name.equals(joint) || servo.joint.name.equals("arm_" + joint))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no joint named " + joint));
    }

    public double[] angles() {
        return ask(() -> servos.stream().mapToDouble(servo -> servo.joint.angle).toArray());
    }

    /** Leaves only this servo on the bus, as when ids are given. */
    public synchronized void attachOnly(String joint) {
        EmulatedServo chosen = servo(joint);
        servos.forEach(servo -> servo.setAttached(servo.equals(chosen)));
    }

    public synchronized void attachAll() {
        servos.forEach(servo -> servo.setAttached(true));
    }

    /** The servos' supply. The adapter has its power from USB, and stays. */
    public void setPowered(boolean powered) {
        change(() -> servos.forEach(servo -> servo.setPowered(powered)));
    }

    public synchronized void powerCycle() {
        setPowered(false);
        setPowered(true);
    }

    /** The host's rate. A servo that is set to another hears nothing. */
    public synchronized void setBaud(int baud) {
        this.baud = baud;
    }

    /** Spoils the next {@code count} replies from this id, or from {@link #ANY_ID}. Replaces an earlier fault. */
    public synchronized void inject(Fault fault, int id, int count) {
        this.fault = fault;
        faultyId = id;
        faultsLeft = count;
    }

    public synchronized void setLateness(double seconds) {
        lateness = seconds;
    }

    /** Whether the servos after a silent one in a sync read wait for it in vain. Unless told, they answer. */
    public synchronized void setSyncReadStopsAtGap(boolean stops) {
        syncReadStopsAtGap = stops;
    }

    /** The newest writes, oldest first. */
    public synchronized List<Write> writes() {
        return List.copyOf(writes);
    }

    public synchronized void clearWrites() {
        writes.clear();
    }

    /** When a goal position or velocity last arrived; NaN if never. */
    public synchronized double lastGoalTime() {
        return lastGoalTime;
    }

    /** When a goal last arrived that differed from its servo's previous one; NaN if never. */
    public synchronized double lastGoalChangeTime() {
        return lastGoalChangeTime;
    }

    /** Takes the host's bytes, in pieces of any size, and gives the replies to the requests that they complete. */
    public synchronized List<Reply> receive(byte[] bytes) {
        advance();
        lineFreeAt = Math.max(lineFreeAt, now) + transferSeconds(bytes.length);
        List<Reply> replies = new ArrayList<>();
        for (Wire.Request request : wire.requests(bytes, now)) {
            execute(request, replies);
        }
        return replies;
    }

    private void execute(Wire.Request request, List<Reply> replies) {
        byte[] parameters = request.parameters();
        int id = request.id();
        if (request.instruction() == PING) {
            for (int each = 0; each < BROADCAST; each++) {
                if (id == each || id == BROADCAST) {
                    answer(each, servo -> new byte[0], replies);
                }
            }
        }
        if (parameters.length < 2) {
            return;
        }
        int address = request.parameter(0);
        int count = request.parameter(1);
        if (request.instruction() == READ && id != BROADCAST) {
            answer(id, servo -> servo.read(address, count), replies);
        } else if (request.instruction() == WRITE) {
            byte[] data = Arrays.copyOfRange(parameters, 1, parameters.length);
            if (id == BROADCAST) {
                listeners(id).forEach(servo -> write(servo, address, data));
            } else {
                answer(id, servo -> write(servo, address, data), replies);
            }
        } else if (request.instruction() == SYNC_READ && id == BROADCAST) {
            for (int i = 2; i < parameters.length; i++) {
                if (!answer(request.parameter(i), servo -> servo.read(address, count), replies) && syncReadStopsAtGap) {
                    break;
                }
            }
        } else if (request.instruction() == SYNC_WRITE && id == BROADCAST) {
            for (int i = 2; i + count < parameters.length; i += count + 1) {
                byte[] data = Arrays.copyOfRange(parameters, i + 1, i + 1 + count);
                listeners(request.parameter(i)).forEach(servo -> write(servo, address, data));
            }
        }
    }

    private byte[] write(EmulatedServo servo, int address, byte[] data) {
        int position = servo.value(Register.GOAL_POSITION);
        int velocity = servo.value(Register.GOAL_VELOCITY);
        servo.write(address, data);
        if (position != servo.value(Register.GOAL_POSITION) || velocity != servo.value(Register.GOAL_VELOCITY)) {
            lastGoalChangeTime = now;
        }
        return new byte[0];
    }

    private List<EmulatedServo> listeners(int id) {
        List<EmulatedServo> listeners = new ArrayList<>(1);
        for (EmulatedServo servo : servos) {
            if (servo.hears(baud) && (id == BROADCAST || servo.value(Register.ID) == id)) {
                listeners.add(servo);
            }
        }
        return listeners;
    }

    private boolean answer(int id, Function<EmulatedServo, byte[]> action, List<Reply> replies) {
        List<EmulatedServo> listeners = listeners(id);
        if (listeners.isEmpty()) {
            return false;
        }
        byte[] packet = new byte[0];
        for (EmulatedServo servo : listeners) {
            byte[] own = Wire.reply(id, servo.alarms(), action.apply(servo));
            packet = packet.length == 0 ? own : wire.collide(packet, own);
        }
        lineFreeAt += listeners.get(0).value(Register.RETURN_DELAY) * 2e-6 + transferSeconds(packet.length);
        double due = lineFreeAt;
        if (faultsLeft > 0 && (faultyId == ANY_ID || faultyId == id)) {
            faultsLeft--;
            packet = wire.damage(packet, fault);
            due += fault == Fault.LATE ? lateness : 0;
        }
        if (packet.length > 0) {
            replies.add(new Reply(due, packet));
        }
        return true;
    }

    private double transferSeconds(int bytes) {
        return bytes * 10.0 / Math.max(baud, 9600);
    }

    synchronized void advance() {
        now = clock.seconds();
        simulatedUntil = Math.max(simulatedUntil, now - MAX_CATCH_UP_SECONDS);
        while (simulatedUntil + Mechanics.STEP_SECONDS <= now + 1e-9) {
            servos.forEach(EmulatedServo::control);
            mechanics.step(servos);
            simulatedUntil += Mechanics.STEP_SECONDS;
        }
    }

    synchronized <T> T ask(Supplier<T> question) {
        advance();
        return question.get();
    }

    synchronized void change(Runnable change) {
        advance();
        change.run();
    }

    void log(String joint, Register register, int value) {
        if (writes.size() == MAX_LOGGED_WRITES) {
            writes.removeFirst();
        }
        writes.add(new Write(now, joint, register, value));
        if (register == Register.GOAL_POSITION || register == Register.GOAL_VELOCITY) {
            lastGoalTime = now;
        }
    }

    void add(EmulatedServo servo) {
        servos.add(servo);
    }

    synchronized void setMechanics(Mechanics mechanics) {
        this.mechanics = mechanics;
        simulatedUntil = clock.seconds();
    }

    Clock clock() {
        return clock;
    }
}
