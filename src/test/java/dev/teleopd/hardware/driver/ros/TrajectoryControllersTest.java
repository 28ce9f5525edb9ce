package dev.teleopd.hardware.driver.ros;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrajectoryControllersTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            true,  ,      interpolate_from_desired_state, true
            false, ,      interpolate_from_desired_state, false
            false, true,  open_loop_control,              true
            false, false, interpolate_from_desired_state, false
            ,      false, open_loop_control,              false
            """)
    void eachControllerIsAskedUnderBothNames(Boolean newer, Boolean older, String parameter, boolean enabled) {
        try (Rosbridge bridge = new Rosbridge()) {
            Optional.ofNullable(newer)
                    .ifPresent(value -> bridge.parameters.put("/arm_controller/interpolate_from_desired_state", value));
            Optional.ofNullable(older)
                    .ifPresent(value -> bridge.parameters.put("/arm_controller/open_loop_control", value));
            RosDriver ros = (RosDriver)
                    Profiles.settings("ws://" + bridge.address(), "so101").driver();
            try (TrajectoryControllers controllers =
                    new TrajectoryControllers(ros.address(), ros.profile(), new StepClock())) {
                Await.until("the answers", controllers::isSettled);
                assertThat(ros.profile().jointTopics().map(RosProfile.JointTopic::topic))
                        .map(controllers::setting)
                        .containsExactly(
                                Optional.of(new TrajectoryControllers.Setting(parameter, enabled)), Optional.empty());
            }
            assertThat(bridge.refusals).isEmpty();
        }
    }
}
