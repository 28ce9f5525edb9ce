package dev.teleopd.app.daemon;

import dev.teleopd.app.config.Settings;
import dev.teleopd.control.Command;
import dev.teleopd.control.ControlOutputs;
import dev.teleopd.control.Event;
import dev.teleopd.control.Notice;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Teleoperator;
import dev.teleopd.control.device.Devices;
import dev.teleopd.control.device.Jog;
import dev.teleopd.control.profile.Posture;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.robot.RobotState;
import dev.teleopd.support.Clock;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes a control core of its own, which has no robot, through the modes. Otherwise the first engagement loads all that code on
 * the control thread, which on a busy computer is slow enough to count as a stall.
 */
final class ControlWarmUp implements ControlOutputs, Clock {
    private static final int STEPS = 4;
    private static final double STEP_SECONDS = 0.01;

    private double now;

    private ControlWarmUp() {}

    static void run(Settings settings) {
        RobotProfile profile = settings.profile();
        Map<String, Double> home = new HashMap<>();
        profile.arms()
                .values()
                .forEach(arm -> home.putAll(arm.chain().named(arm.homeJoints(Posture.READY, profile.startLift()))));
        ControlWarmUp world = new ControlWarmUp();
        Teleoperator control = new Teleoperator(
                profile, profile, () -> Devices.create(profile.limits(), settings.handle()), world, world);
        for (Command command :
                List.of(Command.STOP, Command.ARM, Command.STOP, Command.BASE, Command.RESET, Command.STOP)) {
            control.accept(new Event.Commanded(command));
            for (int step = 0; step < STEPS; step++) {
                world.now += STEP_SECONDS;
                control.accept(new Event.RobotReported(RobotState.EMPTY.withJoints(home)));
                control.accept(new Jog.Reading(world.now, Collections.nCopies(Jog.AXES, (double) (step % 2))));
                control.step();
                control.status();
            }
        }
    }

    @Override
    public double seconds() {
        return now;
    }

    @Override
    public void send(RobotCommand command) {}

    @Override
    public void report(Notice notice) {}
}
