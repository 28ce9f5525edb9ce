package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.DriverType;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The simulator, which may also print its commands. */
public record SimDriver(boolean logged, Set<Flaw> flaws) implements DriverSpec {
    public static final DriverType TYPE = type("sim", false);
    public static final DriverType LOG_TYPE = type("log", true);

    private static DriverType type(String name, boolean logged) {
        return new DriverType(
                name,
                settings -> new SimDriver(logged, flaws(settings.get("sim_flaws"))),
                Map.of("sim_flaws", ""),
                List.of());
    }

    @Override
    public Robot create(RobotProfile profile, Clock clock) {
        SimRobot sim = new SimRobot(profile, flaws, clock);
        return logged ? new LogRobot(sim, profile.movesSideways(), System.out) : sim;
    }

    @Override
    public boolean hasScene() {
        return true;
    }

    /** A list, or words with commas between them, as a variable gives them. */
    private static Set<Flaw> flaws(ConfigValue setting) {
        Set<Flaw> flaws = EnumSet.noneOf(Flaw.class);
        for (ConfigValue item : setting.items() != null
                ? setting.asList()
                : setting.optional().stream().toList()) {
            for (String word : item.asText().split("[\\s,]+", 0)) {
                flaws.add(Arrays.stream(Flaw.values())
                        .filter(flaw -> flaw.name().equalsIgnoreCase(word))
                        .findAny()
                        .orElseThrow(() -> item.mustBe("any of sag, lag, stick and lie")));
            }
        }
        return flaws;
    }
}
