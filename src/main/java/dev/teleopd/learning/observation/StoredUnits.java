package dev.teleopd.learning.observation;

import dev.teleopd.control.profile.LeRobotProfile;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.read.EpisodeData;
import java.util.List;
import java.util.Optional;

/** LeRobot records an arm in degrees or from −100 to 100, under the same names. A dataset does not say which. */
public final class StoredUnits {
    /** LeRobot's degrees are whole encoder steps from the middle of a range, which may lie between two. */
    private static final double HALF_STEPS_PER_DEGREE = 2 * 4095 / 360.0;

    private static final double TOLERANCE_HALF_STEPS = 0.02;
    private static final double MAX_NORMALISED = 100.01;

    private StoredUnits() {}

    /** Whether another program recorded it, so that its units need a look. */
    public static boolean isForeign(Episode episode) {
        return !episode.extras().values().hasNonNull(Episode.GAPS);
    }

    /** Why another program's episode is not in the profile's degrees, if it is not. */
    public static Optional<String> problem(LeRobotProfile profile, EpisodeData episode) {
        List<Integer> columns = profile.dimensions().stream()
                .filter(LeRobotProfile.Dimension::isJointInDegrees)
                .map(dimension -> episode.stateNames().indexOf(dimension.name()))
                .filter(column -> column >= 0)
                .toList();
        boolean onSteps = true;
        for (float[] state : episode.states()) {
            for (int column : columns) {
                if (Math.abs(state[column]) > MAX_NORMALISED) {
                    return Optional.empty();
                }
                onSteps &=
                        Math.abs(Math.IEEEremainder(state[column] * HALF_STEPS_PER_DEGREE, 1)) < TOLERANCE_HALF_STEPS;
            }
        }
        return onSteps
                ? Optional.empty()
                : Optional.of("its joints seem to run from -100 to 100, as LeRobot records them with use_degrees=false,"
                        + " but this robot's are in degrees");
    }
}
