package dev.teleopd.learning.motion;

import dev.teleopd.control.Mode;
import dev.teleopd.control.MotionPlayer;
import dev.teleopd.control.Trajectory;
import dev.teleopd.control.loop.Control;
import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.FeatureLayout;
import dev.teleopd.learning.observation.StoredUnits;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.PrivateFile;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The named motions. Any thread may look one up; loading and saving read the disk, and take turns. */
public final class MotionLibrary {
    private static final Logger LOG = LoggerFactory.getLogger(MotionLibrary.class);
    private static final int MAX_MOTIONS = 200;

    private final MotionSettings settings;
    private final FeatureLayout layout;
    private final Control control;
    private volatile SortedMap<String, Trajectory> motions = new TreeMap<>();

    public MotionLibrary(MotionSettings settings, RobotProfile profile, ActionSpace actions, Control control) {
        this.settings = settings;
        // A clip holds what the robot was sent, and that of a robot which takes poses has no joints.
        this.layout = FeatureLayout.ofOwnActions(profile, profile.takesJoints() ? actions : ActionSpace.POSES);
        this.control = control;
    }

    /** The home pose first. */
    public List<String> names() {
        return names(motions);
    }

    private static List<String> names(SortedMap<String, Trajectory> motions) {
        return Stream.concat(Stream.of(MotionPlayer.DEFAULT), motions.keySet().stream())
                .toList();
    }

    /** Never blocks. The answer may come on the control thread. */
    public void play(String name, Consumer<String> answer) {
        // One snapshot: a name that a reload has just removed must not be taken for the home pose.
        SortedMap<String, Trajectory> present = motions;
        Optional<String> known =
                names(present).stream().filter(name::equalsIgnoreCase).findFirst();
        if (known.isEmpty()) {
            answer.accept("Refused: there is no motion " + Text.quote(name) + "; there are "
                    + Text.shorten(String.join(", ", names()), 300));
        } else if (!control.post(
                new MotionPlayer.Request(known.get(), Optional.ofNullable(present.get(name)), answer))) {
            answer.accept("Refused: too many commands are waiting. Try again");
        }
    }

    boolean isArmed() {
        return control.status().mode() == Mode.MOTION;
    }

    void stop(Consumer<String> answer) {
        control.post(new MotionPlayer.Stop(answer));
    }

    /** One motion that cannot be read does not take the others with it. Returns a line for each such one. */
    public synchronized List<String> reload() {
        SortedMap<String, Trajectory> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        List<String> problems = new ArrayList<>();
        settings.episodes().forEach((name, episode) -> {
            String where = episode.dataset() + ", episode " + episode.index();
            load(found, problems, name, where, () -> episode(episode));
        });
        for (Path file : clipFiles(problems)) {
            String name = file.getFileName().toString().replaceFirst("(?i)\\.json$", "");
            load(found, problems, name, file.toString(), () -> ClipFile.read(TextFile.read(file), layout.profile()));
        }
        problems.forEach(LOG::warn);
        motions = found;
        return problems;
    }

    /** Returns the answer. A clip that is refused for its name, or cannot be written, is kept for another try. */
    public synchronized String save(String name, ClipCapture capture) {
        Optional<Trajectory> clip = capture.end();
        Path file = settings.directory().resolve(MotionSettings.isName(name) ? name + ".json" : "");
        if (clip.isEmpty()) {
            capture.discard();
            return "Refused: nothing moved during the clip. Start one, then move the robot";
        }
        if (!MotionSettings.isName(name)) {
            return "Refused: a motion's name is " + MotionSettings.NAME_RULE;
        }
        if (motions.containsKey(name) || Files.exists(file)) {
            return "Refused: there is a motion " + name + " already. Choose another name";
        }
        try {
            checkFrameLimit(motions, clip.get());
        } catch (BadMessageException e) {
            return "Refused: " + e.reason();
        }
        try {
            PrivateFile.write(file, ClipFile.write(clip.get(), layout));
        } catch (ConfigException e) {
            return "Refused: cannot write " + file + ": " + Text.reason(Objects.requireNonNullElse(e.getCause(), e));
        }
        capture.discard();
        reload();
        return String.format(
                Locale.ROOT, "Motion: %s is saved (%.1f s)", name, clip.get().seconds());
    }

    private interface Source {
        Trajectory read() throws BadMessageException;
    }

    private static void load(
            Map<String, Trajectory> found, List<String> problems, String name, String where, Source source) {
        try {
            if (!MotionSettings.isName(name)) {
                throw new BadMessageException("a name is " + MotionSettings.NAME_RULE);
            }
            if (found.containsKey(name) || found.size() >= MAX_MOTIONS) {
                throw new BadMessageException(
                        found.containsKey(name)
                                ? "another motion has its name"
                                : "there are " + MAX_MOTIONS + " already");
            }
            Trajectory motion = source.read();
            checkFrameLimit(found, motion);
            found.put(name, motion);
        } catch (BadMessageException | ConfigException | Failure e) {
            problems.add(Text.oneLine("The motion in " + where + " is left out: " + e.getMessage(), 500));
        }
    }

    private static void checkFrameLimit(Map<String, Trajectory> present, Trajectory added) throws BadMessageException {
        ClipFile.checkFrameLimit(added.steps().size()
                + present.values().stream()
                        .mapToInt(each -> each.steps().size())
                        .sum());
    }

    private Trajectory episode(MotionSettings.Episode episode) throws BadMessageException {
        Dataset dataset = Dataset.open(episode.dataset());
        var stored = dataset.trajectory(episode.index());
        Optional<String> problem = layout.profile()
                .lerobot()
                .filter(any -> StoredUnits.isForeign(dataset.episode(episode.index())))
                .flatMap(lerobot -> StoredUnits.problem(lerobot, stored));
        if (problem.isPresent()) {
            throw new BadMessageException(problem.get());
        }
        return ClipFile.trajectory(stored.fps(), stored.actionNames(), stored.actions(), layout.profile());
    }

    private List<Path> clipFiles(List<String> problems) {
        try (Stream<Path> files = Files.list(settings.directory())) {
            return files.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.json"))
                    .sorted()
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException | UncheckedIOException e) {
            problems.add("Cannot list the motions in " + settings.directory() + ": " + Text.reason(e));
            return List.of();
        }
    }
}
