package example;

import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** One arm that takes joint targets. Its servos are pretended: put your SDK's calls in their place. */
final class PracticeArm implements Robot {
    private static final long PERIOD_MILLIS = 20;

    private final ScheduledExecutorService servos = Executors.newSingleThreadScheduledExecutor();
    private final Map<String, Double> positions = new HashMap<>();
    private final double shareOfEachStep;
    private volatile Map<String, Double> targets = Map.of();
    private volatile double openingMetres = 0.04;

    PracticeArm(List<String> joints, double lagSeconds) {
        joints.forEach(joint -> positions.put(joint, 0.0));
        shareOfEachStep = PERIOD_MILLIS / 1000.0 / lagSeconds;
    }

    /** Returns at once and moves nothing. Whatever waits for the hardware does so on a thread of its own. */
    @Override
    public void start(RobotListener listener) {
        servos.scheduleAtFixedRate(() -> listener.onState(measure()), 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void moveJoints(Side side, Map<String, Double> joints) {
        targets = joints;
    }

    @Override
    public void moveGripper(Side side, double opening) {
        openingMetres = opening;
    }

    @Override
    public void close() {
        servos.shutdownNow();
    }

    private RobotState measure() {
        Map<String, Double> wanted = targets;
        positions.replaceAll((joint, now) -> now + shareOfEachStep * (wanted.getOrDefault(joint, now) - now));
        return RobotState.EMPTY.withJoints(positions).withGripper(Side.LEFT, openingMetres);
    }
}
