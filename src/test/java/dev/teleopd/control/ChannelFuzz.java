package dev.teleopd.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.control.device.Devices;
import dev.teleopd.control.tracking.MarkerFrame;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Astra;
import dev.teleopd.testing.FiniteOutputs;
import dev.teleopd.testing.FuzzSeeds;
import dev.teleopd.testing.StepClock;
import java.util.List;

/** Lines of channel messages, each after the digit of its channel, through to the robot's commands. */
public final class ChannelFuzz {
    private static final List<ChannelKind> CHANNELS = List.of(ChannelKind.values());

    private ChannelFuzz() {}

    public static List<byte[]> seeds() {
        List<MarkerFrame.Marker> markers = Astra.markers(Astra.HANDLE.left(), ControlBench.LEFT_HAND);
        String hand = "[[900,0,640,0,900,360,0,0,1],[0.1,0,0,0,0],"
                + markers.stream()
                        .map(marker ->
                                marker.corners().stream().map(Math::round).toList())
                        .toList()
                + "," + markers.stream().map(MarkerFrame.Marker::id).toList() + "]";
        String lead =
                "3{\"type\":\"lead\",\"t\":%s,\"left\":{\"pose\":{\"p\":[%s,0,1],\"q\":[1,0,0,0]},\"axes\":\"base\",\"hold\":1,\"gripper\":0.5}}\n";
        return FuzzSeeds.of(
                "0" + hand + "\n3{\"type\":\"hand\",\"t\":1,\"clutch\":false,\"data\":" + hand + "}",
                "2\"teleop_mode_base\"\n1[0,0,0,0]\n1[0.1,0.2,0.3,0.9]",
                "3{\"type\":\"jog\",\"t\":1}\n3{\"type\":\"jog\",\"t\":1.01,\"left\":[1,1,1,1,1,1,1e300],\"lift\":1,\"base\":[1,1],\"head\":[1,1]}",
                lead.formatted(1, 0) + lead.formatted(1.01, 0.01),
                lead.replace("\"hold\"", "\"kind\":\"so\",\"joints\":{\"wrist_roll\":1},\"hold\"")
                        .formatted(1, 0),
                lead.formatted(-1e308, -1e308) + lead.formatted(1e308, 1e308) + lead.formatted(1e308, 1e308),
                "2{\"type\":\"task\",\"text\":\"a\",\"steps\":[\"b\"]}\n2{\"type\":\"motion\",\"name\":\"a\"}\n4\"request\"\n3{\"type\":\"sight\",\"current\":true}");
    }

    public static void fuzzerTestOneInput(byte[] data) {
        StepClock clock = new StepClock();
        Teleoperator teleoperator = new Teleoperator(
                Astra.PROFILE,
                Astra.PROFILE,
                () -> Devices.create(Astra.PROFILE.limits(), Astra.HANDLE),
                clock,
                new FiniteOutputs());
        teleoperator.accept(new Event.RobotReported(RobotState.EMPTY
                .withTool(Side.LEFT, Pose.at(0.3, 0.3, 0.8))
                .withTool(Side.RIGHT, Pose.at(0.3, -0.3, 0.8))));
        teleoperator.accept(new Event.Commanded(Command.ARM));
        new String(data, UTF_8)
                .lines()
                .filter(line -> !line.isEmpty())
                .limit(20)
                .forEach(line -> {
                    try {
                        teleoperator.accept(
                                CHANNELS.get(line.charAt(0) % CHANNELS.size()).read(line.substring(1)));
                    } catch (BadMessageException refused) {
                        return;
                    }
                    clock.advance(0.01);
                    teleoperator.step();
                    teleoperator.status();
                });
    }
}
