package dev.teleopd.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.control.Status;
import dev.teleopd.support.Json;
import java.util.Locale;

/** What the daemon sends on the {@code state} channel. */
public final class StateMessage {
    private StateMessage() {}

    public static ObjectNode write(Status status) {
        ObjectNode message = Json.object()
                .put("mode", name(status.mode()))
                .put("precision", name(status.precision()))
                .put("emergencyStop", status.emergencyStop())
                .put("stopReason", status.stopReason().orElse(null))
                .put("robotProblem", status.robotProblem().orElse(null))
                .put("lift", status.lift());
        message.putObject("base")
                .put("linear", status.base().linear())
                .put("angular", status.base().angular());
        ObjectNode arms = message.putObject("arms");
        status.arms()
                .forEach((side, arm) -> arms.putObject(side.key())
                        .put("activity", name(arm.activity()))
                        .put("gripper", arm.gripper())
                        .put("lock", name(arm.lock()))
                        .set("pose", arm.measured().map(PoseJson::write).orElse(null)));
        ObjectNode hands = message.putObject("hands");
        status.hands().forEach((side, pose) -> hands.set(side.key(), PoseJson.write(pose)));
        return message;
    }

    private static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
