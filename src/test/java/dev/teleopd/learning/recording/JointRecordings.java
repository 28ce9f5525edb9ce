package dev.teleopd.learning.recording;

import dev.teleopd.app.config.ProfileReader;
import dev.teleopd.control.PolicyRun;
import dev.teleopd.control.Pose2d;
import dev.teleopd.control.RobotCommand;
import dev.teleopd.control.Setpoint;
import dev.teleopd.control.Status;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StateSampler;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import dev.teleopd.support.Failure;
import dev.teleopd.testing.Statuses;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Joint-space episodes with known numbers, for these tests and for the checks against lerobot. */
public final class JointRecordings {
    private JointRecordings() {}

    /** {@code PROFILE DIR FRAMES...} */
    public static void main(String[] arguments) {
        try (DatasetWriter writer = DatasetWriter.open(Path.of(arguments[1]))) {
            for (String frames : Arrays.asList(arguments).subList(2, arguments.length)) {
                record(writer, ProfileReader.read(arguments[0]), Integer.parseInt(frames))
                        .save(Recordings.notes(0));
            }
        } catch (Failure e) {
            System.out.println(e.getMessage());
        }
    }

    static EpisodeWriter record(DatasetWriter writer, RobotProfile profile, int frames) {
        FeatureLayout layout = FeatureLayout.of(profile, ActionSpace.JOINTS, RobotState.EMPTY);
        Schema schema = Schemas.of(
                layout,
                List.of(new Schema.Camera("front", 96, 64)),
                new RecordingSettings(writer.dataset().root(), false, false, false, Optional.empty()),
                writer.dataset());
        writer.use(schema);
        EpisodeWriter episode = writer.begin(Recordings.TASK);
        StateSampler sampler = new StateSampler(layout, status(profile, 0));
        for (int frame = 0; frame < frames; frame++) {
            Status status = status(profile, frame);
            episode.add(
                    new Row(
                            FeatureLayout.flatten(sampler.state(status)),
                            FeatureLayout.flatten(sampler.action(status)),
                            new double[] {frame / 30.0},
                            frame / 30.0,
                            false),
                    Recordings.pictures(schema, frame));
        }
        return episode;
    }

    /**
     * Joint {@code i} of each arm is sent {@code frame + i} degrees, and is a degree behind. The grippers are sent a quarter
     * of the way over their joint's range, and are at half. The base drives 0.1 m/s forward, 0.05 left, and 30° a second.
     */
    public static Status status(RobotProfile profile, int frame) {
        Map<Side, Pose> tools = new EnumMap<>(Side.class);
        Map<Side, List<Double>> targets = new EnumMap<>(Side.class);
        Map<Side, Double> openings = new EnumMap<>(Side.class);
        Map<String, Double> measured = new HashMap<>();
        profile.arms().forEach((side, arm) -> {
            double[] values = new double[arm.chain().movingJoints().size()];
            Arrays.setAll(values, i -> Math.toRadians(frame + i));
            tools.put(side, arm.chain().forward(values));
            targets.put(side, Arrays.stream(values).boxed().toList());
            arm.chain().named(values).forEach((joint, value) -> measured.put(joint, value - Math.toRadians(1)));
            var range = profile.tree().joints().stream()
                    .filter(joint -> joint.name().equals(arm.gripper().joint()))
                    .findFirst()
                    .orElseThrow()
                    .range();
            openings.put(side, arm.gripper().openingAt(0.75 * range.min() + 0.25 * range.max()));
            measured.put(arm.gripper().joint(), (range.min() + range.max()) / 2);
        });
        return Statuses.of(
                frame / 30.0,
                new Setpoint(
                        tools,
                        profile.takesJoints() ? targets : Map.of(),
                        openings,
                        profile.head().map(any -> new RobotCommand.Head(0.25, 1)),
                        profile.base().map(any -> new RobotCommand.Base(0.1, 0.05, Math.toRadians(30))),
                        profile.base().map(any -> Pose2d.ORIGIN)),
                profile.complete(RobotState.EMPTY.withJoints(measured)),
                frame / 30.0,
                PolicyRun.Stage.IDLE);
    }
}
