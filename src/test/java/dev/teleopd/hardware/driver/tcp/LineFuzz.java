package dev.teleopd.hardware.driver.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Teleoperator;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.server.protocol.StateMessage;
import dev.teleopd.server.protocol.StateWriter;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.FiniteOutputs;
import dev.teleopd.testing.FuzzSeeds;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import java.util.List;
import java.util.Optional;

/** A robot's line, through to the state that the page is sent. */
public final class LineFuzz {
    private LineFuzz() {}

    public static List<byte[]> seeds() {
        String state =
                "{\"op\":\"state\",\"left\":{\"p\":[%s,0.3,1],\"q\":[1,0,0,0]},\"right\":{\"p\":[0.3,-0.3,1],\"q\":[0,1,0,0]},"
                        + "\"grippers\":{\"left\":0.01},\"head\":{\"pan\":0,\"tilt\":1},\"joints\":{\"joint_l1\":0.5},"
                        + "\"base\":{\"linear\":0,\"angular\":0,\"x\":1,\"y\":2,\"yaw\":3}}";
        return FuzzSeeds.of(
                state.formatted(0.3),
                state.formatted(1e30),
                state.formatted(1e300),
                "{\"op\":\"error\",\"message\":\"hot\"}");
    }

    public static void fuzzerTestOneInput(byte[] data) {
        Heard heard = new Heard();
        try {
            LineProtocol.read(new String(data, UTF_8), heard);
        } catch (BadMessageException refused) {
            return;
        }
        StepClock clock = new StepClock();
        Teleoperator teleoperator =
                new Teleoperator(Astra.PROFILE, Astra.PROFILE, List::of, clock, new FiniteOutputs());
        heard.states.forEach(state -> teleoperator.accept(new Event.RobotReported(state)));
        teleoperator.accept(new Event.Commanded(Command.RESET));
        clock.advance(0.01);
        teleoperator.step();
        StateWriter.Learning learning = new StateWriter.Learning(
                new Task("Fuzz", List.of(), 0), List.of(), Optional.empty(), Optional.empty(), Optional.empty());
        String state = new StateWriter(
                        Astra.PROFILE, () -> learning, () -> new StateWriter.UsbArms(Optional.empty(), List.of()))
                .write(teleoperator.status(), List.of())
                .apply(new StateMessage.Seat(StateMessage.Party.YOU, StateMessage.Party.NOBODY, 0));
        if (state.contains("\"NaN\"")) {
            throw new AssertionError(state);
        }
    }
}
