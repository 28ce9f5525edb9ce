package dev.teleopd.app.setup;

import static dev.teleopd.server.http.RequestRefusedException.conflict;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.config.SetupSettings;
import dev.teleopd.hardware.driver.feetech.model.BusProfile;
import dev.teleopd.hardware.driver.feetech.model.Calibration;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** One arm's middle pose, sweep and directions. It writes nothing to the servos but torque off. */
final class CalibrationStep implements Step {
    /** Beyond its calibrated range, which a short sweep may have left a little narrow. */
    private static final int MAX_OVERSHOOT_TICKS = 200;

    private final Session session;
    private final Role role;
    private final Progress.Arm arm;
    private final ArmSweep sweep;
    private final ObjectNode model;
    private Optional<ArmReading> reading = Optional.empty();

    CalibrationStep(Session session, Role role) {
        this.session = session;
        this.role = role;
        this.arm = session.arm(role);
        this.sweep = new ArmSweep(role.bus(), arm.sweeps);
        this.model = LiveArm.model(role);
    }

    /** The joints that stand where this calibration says they cannot. */
    static Optional<String> misfits(BusProfile bus, ArmReading reading, Calibration calibration) {
        return Optional.of(bus.joints().stream()
                        .filter(joint -> {
                            int position = reading.position(joint, calibration);
                            return position < calibration.of(joint).min() - MAX_OVERSHOOT_TICKS
                                    || position > calibration.of(joint).max() + MAX_OVERSHOOT_TICKS;
                        })
                        .map(joint -> Role.title(joint.servo()))
                        .collect(Collectors.joining(", ")))
                .filter(joints -> !joints.isEmpty())
                .map(joints -> "This calibration does not fit the arm. Outside their range are: " + joints
                        + ". Calibrate it again");
    }

    @Override
    public void poll() throws IOException {
        read();
    }

    @Override
    public void act(Action action) throws IOException {
        switch (action.name()) {
            case "release" -> {
                action.confirmHolding("the " + role.label());
                session.buses().release(arm.port, role.bus());
            }
            case "recalibrate" -> {
                arm.sweeps.clear();
                arm.moveTo(Progress.Stage.MIDDLE, "");
            }
            case "middle" -> takeMiddle(at(Progress.Stage.MIDDLE, action));
            case "sweep" -> endSweep(at(Progress.Stage.SWEEP, action));
            case "reverse" -> reverse(at(Progress.Stage.DIRECTIONS, action));
            case "directions" -> {
                at(Progress.Stage.DIRECTIONS, action);
                misfits(role.bus(), read(), arm.chosen).ifPresent(text -> {
                    throw conflict(text);
                });
                arm.moveTo(Progress.Stage.DONE, "");
            }
            default -> throw action.outOfTurn();
        }
    }

    @Override
    public void describe(ObjectNode state) {
        String doubt = arm.stage != Progress.Stage.DIRECTIONS || !arm.sweeps.isEmpty()
                ? ""
                : ArmSweep.doubtful(role.bus(), arm.chosen)
                        .map(joints -> " But these ranges look wrong, so better calibrate again: " + joints + ".")
                        .orElse("");
        state.put("step", arm.stage.name().toLowerCase(Locale.ROOT))
                .put("arm", role.label())
                .put("stiff", reading.filter(ArmReading::stiff).isPresent())
                .put(
                        "kind",
                        role.leader()
                                ? "leader"
                                : session.robot().name().equals(SetupSettings.ANY_ARM) ? "other" : "follower")
                .put("note", (arm.note + doubt).strip())
                .set("model", model);
        ArrayNode joints = state.putArray("joints");
        for (BusProfile.JointServo joint :
                arm.stage == Progress.Stage.SWEEP ? sweep.swept() : role.bus().joints()) {
            joints.addObject()
                    .put("name", joint.joint().name())
                    .put("title", Role.title(joint.servo()))
                    .put("reversed", arm.reversed.contains(joint.joint().name()));
        }
        LiveArm live = new LiveArm(role.bus().withReversed(arm.reversed), state.putObject("live"));
        switch (arm.stage) {
            case SWEEP -> reading.ifPresent(now -> live.showSweep(now, sweep));
            case DIRECTIONS -> reading.ifPresent(now -> live.showAngles(now, arm.chosen));
            default -> live.showMiddlePose();
        }
    }

    private ArmReading read() throws IOException {
        ArmReading now = session.read(role);
        reading = Optional.of(now);
        if (arm.stage == Progress.Stage.SWEEP) {
            sweep.include(now);
        }
        return now;
    }

    private Action at(Progress.Stage stage, Action action) {
        if (arm.stage != stage) {
            throw action.outOfTurn();
        }
        return action;
    }

    private void takeMiddle(Action action) throws IOException {
        ArmReading now = read();
        if (now.stiff()) {
            throw conflict("Release the arm first");
        }
        boolean isRetake = !arm.sweeps.isEmpty();
        sweep.setMiddle(now);
        if (!isRetake) {
            arm.moveTo(Progress.Stage.SWEEP, "");
            return;
        }
        sweep.wrongMiddles()
                .ifPresent(joints -> action.confirm(
                        "middle",
                        "This pose is still off the middle: " + joints
                                + ". That does no harm if each joint was at both ends, and the wrist is turned as in the model.",
                        "Keep this pose"));
        finish();
    }

    private void endSweep(Action action) throws IOException {
        read();
        sweep.checkRanges(action);
        sweep.wrongMiddles()
                .ifPresentOrElse(
                        joints -> arm.moveTo(
                                Progress.Stage.MIDDLE,
                                "The first pose was off the middle: " + joints
                                        + ". Take it once more. Your sweep is kept."),
                        this::finish);
    }

    private void finish() {
        arm.chosen = sweep.result();
        arm.moveTo(
                Progress.Stage.DIRECTIONS,
                sweep.wrapping()
                        .map(joints ->
                                "These ranges crossed the servos' step from 4095 to 0, and were moved clear of it: "
                                        + joints + ".")
                        .orElse(""));
    }

    private void reverse(Action action) {
        String name = action.text("joint");
        boolean reversed = action.flag("reversed");
        if (role.bus().joints().stream().noneMatch(joint -> joint.joint().name().equals(name))) {
            throw conflict("The " + role.label() + " has no joint named " + Text.quote(name));
        }
        arm.reversed.remove(name);
        if (reversed) {
            arm.reversed.add(name);
        }
    }
}
