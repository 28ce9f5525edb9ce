package example;

import dev.teleopd.robot.PluginSettings;
import dev.teleopd.robot.Robot;
import dev.teleopd.robot.RobotPlugin;
import java.util.Set;

/** What {@code --robot practice} finds. It reads the settings and makes the driver. */
public final class PracticePlugin implements RobotPlugin {
    @Override
    public String name() {
        return "practice";
    }

    @Override
    public Set<String> settingKeys() {
        return Set.of("joints", "lag_seconds");
    }

    @Override
    public Robot create(PluginSettings settings) {
        double lag = settings.has("lag_seconds") ? settings.number("lag_seconds", 0.02, 1) : 0.1;
        return new PracticeArm(settings.texts("joints"), lag);
    }
}
