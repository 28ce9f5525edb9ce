package dev.teleopd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CallbacksTest {
    @Test
    void eachCommandReachesItsLambda() {
        List<String> calls = new ArrayList<>();
        CallbackRobot robot = new CallbackRobot();
        robot.onJoints = (side, joints) -> calls.add(side + " " + joints);
        robot.onBase = (linear, angular) -> calls.add("base " + linear + " " + angular);
        robot.onHead = (pan, tilt) -> calls.add("head " + pan + " " + tilt);
        robot.onGripper = (side, opening) -> calls.add(side + " " + opening);
        robot.onReset = () -> calls.add("reset");
        robot.moveJoints(Side.LEFT, Map.of("elbow", 1.0));
        robot.driveBase(1, 2);
        robot.moveHead(3, 4);
        robot.moveGripper(Side.RIGHT, 0.01);
        robot.reset();
        robot.done();
        assertThat(calls).containsExactly("LEFT {elbow=1.0}", "base 1.0 2.0", "head 3.0 4.0", "RIGHT 0.01", "reset");
        robot.driveBase(5, 0, 6);
        robot.onHolonomicBase = (forward, left, turn) -> calls.add(forward + " " + left + " " + turn);
        robot.driveBase(7, 8, 9);
        assertThat(calls).endsWith("base 5.0 6.0", "7.0 8.0 9.0");
    }

    @Test
    void theBuilderNamesTheCallbackThatTheProfileNeeds() {
        assertThatThrownBy(Teleopd.builder().onArm((side, goal) -> {})::start)
                .hasMessageContaining("needs the callback onStart");
        assertThatThrownBy(Teleopd.builder()
                        .profile("so101")
                        .onStart(listener -> {})
                        .onArm((side, goal) -> {})::start)
                .hasMessageContaining("needs the callback onJoints");
        assertThatThrownBy(Teleopd.builder().robot(listener -> {}).onDone(() -> {})::start)
                .hasMessageContaining("one or the other");
    }

    @Test
    void aStartThatThrowsLeavesNothingRunning(@TempDir Path directory) {
        List<String> calls = new CopyOnWriteArrayList<>();
        Teleopd.Builder builder = Teleopd.builder()
                .listen("127.0.0.1", 0)
                .stateDirectory(directory)
                .camera("head", "mock")
                .onStart(listener -> {
                    throw new IllegalStateException("no power");
                })
                .onArm((side, goal) -> calls.add("arm"))
                .onBase((linear, angular) -> calls.add("base"))
                .onClose(() -> calls.add("close"));
        assertThatThrownBy(builder::start).hasMessageStartingWith("The robot's driver failed to start: no power");
        assertThat(calls).containsExactly("close");
    }
}
