package dev.teleopd.hardware.driver.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.control.RobotCommand;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.testing.Heard;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LineProtocolTest {
    private final Heard heard = new Heard();

    @Test
    void jointsKeepTheOrderOfTheChain() {
        Map<String, Double> positions = new LinkedHashMap<>();
        positions.put("shoulder", 0.5);
        positions.put("elbow", -1.0);
        assertThat(LineProtocol.write(new RobotCommand.Joints(Side.LEFT, positions), false))
                .isEqualTo("{\"op\":\"joints\",\"side\":\"left\",\"positions\":{\"shoulder\":0.5,\"elbow\":-1.0}}");
    }

    @Test
    void aStateMayHoldHeadBaseAndJointsWithoutPoses() throws BadMessageException {
        read(
                "'head': {'pan': 1, 'tilt': 2}, 'base': {'linear': 1, 'angular': 2, 'x': 3, 'y': 4, 'yaw': 5}, 'joints': {'elbow': 0.5}");
        RobotState full = heard.states.remove();
        assertThat(full.head()).contains(new RobotState.Head(1, 2));
        assertThat(full.base()).contains(new RobotState.Base(1, 2, 3, 4, 5));
        assertThat(full.joints()).isEqualTo(Map.of("elbow", 0.5));
        read("'head': null, 'base': {'linear': 1, 'angular': 2}");
        assertThat(heard.states.remove().base()).contains(new RobotState.Base(1, 2, 0, 0, 0));
    }

    @Test
    void onlyABaseThatMovesSidewaysIsSentThatVelocityAndItIsInItsStopsToo() throws BadMessageException {
        assertThat(LineProtocol.write(new RobotCommand.Base(0.25, 1), false))
                .isEqualTo("{\"op\":\"base\",\"linear\":0.25,\"angular\":1.0}");
        assertThat(LineProtocol.write(new RobotCommand.Base(0.25, -0.1, 1), true))
                .endsWith("\"lateral\":-0.1}");
        assertThat(LineProtocol.write(RobotCommand.Base.ZERO, true)).endsWith("\"lateral\":0.0}");
        read("'base': {'linear': 1, 'angular': 2, 'lateral': 0.5}");
        read("'base': {'linear': 1, 'angular': 2, 'lateral': 'none'}");
        assertThat(heard.states).extracting(RobotState::lateral).containsExactly(0.5, 0.0);
        assertThatThrownBy(() -> read("'base': {'linear': 1, 'angular': 2, 'lateral': NaN}"))
                .hasMessage("base.lateral must be a finite number");
    }

    @Test
    void aWrongOptionalFieldIsNamed() {
        assertThatThrownBy(() -> read("'head': [0, 1]")).hasMessage("head.pan must be a finite number");
        assertThatThrownBy(() -> read("'base': {'linear': 0, 'angular': 0, 'x': 1}"))
                .hasMessageStartingWith("base.y");
        assertThatThrownBy(() -> read("'joints': [1]")).hasMessageStartingWith("joints must be an object");
        assertThatThrownBy(() -> read("'joints': {'elbow': 1e999}")).hasMessageStartingWith("joints.elbow");
    }

    @Test
    void aStateThatIsNotFiniteIsReportedAsFalseAndOtherFieldsMayBe() throws BadMessageException {
        assertThatThrownBy(() -> read("'joints': {'elbow': NaN}")).isInstanceOf(BadMessageException.class);
        assertThat(heard.falseStates).containsExactly("joints.elbow must be a finite number");
        assertThat(heard.states).isEmpty();
        read("'joints': {'elbow': 1}, 'temperature': -Infinity");
        assertThat(heard.states).hasSize(1);
    }

    @Test
    void targetsAreAStateOfTheirOwnAndAnythingElseUnderThatKeyIsIgnored() throws BadMessageException {
        read("'targets': {'joints': {'elbow': 0.6}, 'grippers': {'left': 0}}");
        RobotState targets = heard.states.remove().targets();
        assertThat(targets.joints()).isEqualTo(Map.of("elbow", 0.6));
        assertThat(targets.gripper(Side.LEFT)).contains(0.0);
        for (String other : new String[] {"[1, 2]", "'cube'", "{'left': 3}", "{'joints': {'elbow': NaN}}"}) {
            read("'targets': " + other);
            assertThat(heard.states.remove().targets()).isSameAs(RobotState.EMPTY);
        }
    }

    private void read(String fields) throws BadMessageException {
        LineProtocol.read(("{'op': 'state', " + fields + "}").replace('\'', '"'), heard);
    }
}
