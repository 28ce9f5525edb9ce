package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;
import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Range;
import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sweeps of one arm's joints: what is wrong with them, and the calibration that they give. */
final class ArmSweep {
    /** Of the range in the URDF. What is missing shifts the joint's zero by half as much. */
    private static final double COMPLETE_SHARE = 0.92;
    /** Jaws and triggers differ, and a gripper's zero is its closed end. */
    private static final double GRIPPER_COMPLETE_SHARE = 0.7;

    private static final double MIN_USABLE_SHARE = 0.5;
    private static final int MAX_MIDDLE_ERROR_DEGREES = 25;
    private static final int MAX_EXCESS_DEGREES = 60;

    private final BusProfile bus;
    private final Map<String, Sweep> sweeps;

    /** {@code sweeps} are by motor, and are changed in place. */
    ArmSweep(BusProfile bus, Map<String, Sweep> sweeps) {
        this.bus = bus;
        this.sweeps = sweeps;
    }

    /** The joints that have stops. */
    List<BusProfile.JointServo> swept() {
        return bus.joints().stream().filter(joint -> !joint.fullTurn()).toList();
    }

    Sweep of(BusProfile.JointServo joint) {
        return requireNonNull(sweeps.get(joint.servo().name()));
    }

    /** Ranges that were swept before are kept. */
    void setMiddle(ArmReading reading) {
        for (BusProfile.JointServo joint : bus.joints()) {
            int encoder = reading.encoder(joint);
            sweeps.merge(joint.servo().name(), Sweep.at(encoder), (old, fresh) -> old.withMiddle(encoder));
        }
    }

    void include(ArmReading reading) {
        swept().forEach(joint -> sweeps.put(joint.servo().name(), of(joint).including(reading.encoder(joint))));
    }

    boolean isComplete(BusProfile.JointServo joint) {
        return of(joint).span() >= (joint.gripper() ? GRIPPER_COMPLETE_SHARE : COMPLETE_SHARE) * expectedTicks(joint);
    }

    /** Refuses ranges that cannot be right, and asks about doubtful ones. */
    void checkRanges(Action action) {
        describe(joint -> of(joint).isWholeTurn()).ifPresent(joints -> {
            throw conflict(
                    "These turned all the way round: " + joints
                            + ". Check that the horns are screwed on and that each servo has its own joint's id, and start again");
        });
        describe(joint -> of(joint).span() < MIN_USABLE_SHARE * expectedTicks(joint))
                .ifPresent(joints -> {
                    throw conflict("These have not been to both ends yet: " + joints);
                });
        describe(joint -> !isComplete(joint))
                .ifPresent(joints -> action.confirm(
                        "short",
                        "These moved less than they should: " + joints
                                + ". A joint that was not at both ends gets a wrong zero. Is a cable in the way?",
                        "They go no further"));
        describe(joint -> isTooWide(joint, of(joint).span()))
                .ifPresent(joints -> action.confirm(
                        "wide",
                        "These moved much further than they should: " + joints
                                + ". A horn may be loose, or two servos may have each other's ids.",
                        "They do go that far"));
    }

    /** Where the middle pose was not the middle. The gripper may have any opening. */
    Optional<String> wrongMiddles() {
        return join(swept().stream()
                .filter(joint -> !joint.gripper() && isComplete(joint) && middleError(joint) > MAX_MIDDLE_ERROR_DEGREES)
                .map(joint -> Role.title(joint.servo()) + " by " + middleError(joint) + "°"));
    }

    Optional<String> wrapping() {
        return join(swept().stream().filter(joint -> of(joint).wraps()).map(joint -> Role.title(joint.servo())));
    }

    /** A joint that is not yet swept in full gets its expected range: around the middle pose, or up from the closed jaw. */
    Calibration estimate() {
        return calibration(joint -> {
            Sweep sweep = of(joint);
            int start = joint.gripper() ? sweep.low() : sweep.middle() - expectedTicks(joint) / 2;
            return isComplete(joint) ? sweep : new Sweep(sweep.middle(), start, start + expectedTicks(joint));
        });
    }

    Calibration result() {
        return calibration(this::of);
    }

    String progress(BusProfile.JointServo joint) {
        return Sweep.degrees(of(joint).span()) + "° of " + Sweep.degrees(expectedTicks(joint)) + "°";
    }

    static int expectedTicks(BusProfile.JointServo joint) {
        Range range = joint.joint().range();
        return (int) Math.round((range.max() - range.min()) * ServoBus.TICKS_PER_TURN / (2 * Math.PI));
    }

    /** The joints of a stored calibration whose range cannot come from a whole, clean sweep. */
    static Optional<String> doubtful(BusProfile bus, Calibration calibration) {
        return join(bus.joints().stream().filter(joint -> !joint.fullTurn()).flatMap(joint -> {
            int span = calibration.of(joint).max() - calibration.of(joint).min();
            return isTooWide(joint, span) || span < GRIPPER_COMPLETE_SHARE * expectedTicks(joint)
                    ? Stream.of(Role.title(joint.servo()) + " (" + Sweep.degrees(span) + "° in place of "
                            + Sweep.degrees(expectedTicks(joint)) + "°)")
                    : Stream.empty();
        }));
    }

    private static boolean isTooWide(BusProfile.JointServo joint, int span) {
        return Sweep.degrees(span - expectedTicks(joint)) > MAX_EXCESS_DEGREES;
    }

    private long middleError(BusProfile.JointServo joint) {
        return Sweep.degrees(Math.abs(of(joint).middle() - of(joint).centre()));
    }

    private Calibration calibration(Function<BusProfile.JointServo, Sweep> range) {
        Map<String, Calibration.Motor> motors = new LinkedHashMap<>();
        // Wheels keep this.
        bus.servos()
                .forEach(servo ->
                        motors.put(servo.name(), new Calibration.Motor(servo.id(), 0, 0, Calibration.MAX_TICKS)));
        for (BusProfile.JointServo joint : bus.joints()) {
            motors.put(
                    joint.servo().name(),
                    joint.fullTurn()
                            ? of(joint).fullTurnMotor(joint.id())
                            : range.apply(joint).motor(joint.id()));
        }
        return new Calibration(motors);
    }

    private Optional<String> describe(Predicate<BusProfile.JointServo> which) {
        return join(
                swept().stream().filter(which).map(joint -> Role.title(joint.servo()) + " (" + progress(joint) + ")"));
    }

    private static Optional<String> join(Stream<String> parts) {
        return Optional.of(parts.collect(Collectors.joining(", "))).filter(text -> !text.isEmpty());
    }
}
