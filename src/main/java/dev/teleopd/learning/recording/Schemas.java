package dev.teleopd.learning.recording;

import dev.teleopd.control.profile.LeRobotProfile;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StoredUnits;
import dev.teleopd.support.Failure;
import java.util.List;
import java.util.Optional;

/** Decides what a recording's frames hold. A dataset that exists keeps its own ways. */
final class Schemas {
    private Schemas() {}

    /** Throws a {@link Failure} if the dataset has the layout's names in other units. */
    static Schema of(FeatureLayout layout, List<Schema.Camera> cameras, RecordingSettings settings, Dataset dataset) {
        Optional<Schema> stored = dataset.info().schema();
        Optional<LeRobotProfile> lerobot = layout.profile().lerobot().filter(any -> layout.isLeRobots());
        lerobot.ifPresent(profile -> checkUnits(profile, dataset));
        List<String> types = lerobot.map(LeRobotProfile::robotTypes)
                .orElse(List.of(layout.profile().name()));
        Schema.Storage usual = layout.isLeRobots() ? Schema.Storage.LEROBOTS : Schema.Storage.OURS;
        return new Schema(
                stored.map(Schema::robotType).filter(types::contains).orElse(types.get(0)),
                EpisodeRecording.FPS,
                layout.stateNames(),
                layout.actionNames(),
                cameras,
                stored.map(Schema::storage)
                        .orElse(new Schema.Storage(
                                settings.codec().orElse(usual.codec()),
                                (settings.extraColumns() ? Schema.Storage.OURS : usual).extraColumns())));
    }

    private static void checkUnits(LeRobotProfile profile, Dataset dataset) {
        List<Episode> foreign =
                dataset.episodes().stream().filter(StoredUnits::isForeign).toList();
        for (Episode episode : foreign.isEmpty() ? foreign : List.of(foreign.get(0), foreign.get(foreign.size() - 1))) {
            StoredUnits.problem(profile, dataset.trajectory(episode.index())).ifPresent(problem -> {
                throw new Failure(
                        "cannot record into " + dataset.root() + ": " + problem + "; record into another directory");
            });
        }
    }
}
