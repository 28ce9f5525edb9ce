package dev.teleopd.control.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.app.config.HandleReader;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HandleTrackerTest {
    private static final Pose STILL = Film.truth(Side.LEFT, 0);

    private final HandleTracker tracker = new HandleTracker(Astra.HANDLE.left(), 0.25);
    private final Film film = new Film(3);

    @ParameterizedTest
    @CsvSource({"1, 30", "2, 30", "3, 15", "4, 60"})
    void itIsSteadyAtRestAndCloseInMotionAtAnyFrameRate(long seed, int fps) {
        Film own = new Film(seed);
        List<Pose> rest = new ArrayList<>();
        DoubleSummaryStatistics metres = new DoubleSummaryStatistics();
        DoubleSummaryStatistics radians = new DoubleSummaryStatistics();
        for (int frame = 0; frame < 10 * fps; frame++) {
            double time = (double) frame / fps;
            TrackedPose tracked = tracker.update(own.frame(time), time).orElseThrow();
            assertThat(tracked.continuous()).isEqualTo(frame > 0);
            if (time > 2) {
                metres.accept(Math.pow(tracked.smooth().distanceTo(Film.truth(Side.LEFT, time)), 2));
                radians.accept(Math.pow(tracked.smooth().angleTo(Film.truth(Side.LEFT, time)), 2));
            } else if (time > 1) {
                rest.add(tracked.smooth());
            }
        }
        Vec3 mean = rest.stream()
                .map(Pose::position)
                .reduce(Vec3::plus)
                .orElseThrow()
                .times(1.0 / rest.size());
        assertThat(Math.sqrt(rest.stream()
                        .mapToDouble(pose -> Math.pow(pose.position().distanceTo(mean), 2))
                        .average()
                        .orElseThrow()))
                .isLessThan(0.00025);
        assertThat(Math.sqrt(metres.getAverage())).isLessThan(0.0035);
        assertThat(Math.sqrt(metres.getMax())).isLessThan(0.02);
        assertThat(Math.toDegrees(Math.sqrt(radians.getAverage()))).isLessThan(1);
    }

    @Test
    void aStepArrivesInItsOwnFrameAndDoesNotOvershoot() {
        Pose stepped = STILL.times(Pose.at(0.015, 0, 0));
        for (int frame = 0; frame < 60; frame++) {
            Pose truth = frame < 30 ? STILL : stepped;
            assertThat(see(Astra.markers(Astra.HANDLE.left(), truth), frame)
                            .orElseThrow()
                            .distanceTo(truth))
                    .isLessThan(0.001);
        }
    }

    @Test
    void anyOrientationIsFoundFromNothingWithoutAFlip() {
        Random random = new Random(9);
        for (int i = 0; i < 500; i++) {
            Pose truth = new Pose(
                    new Vec3(random.nextDouble(-0.15, 0.15), random.nextDouble(-0.1, 0.1), random.nextDouble(0.3, 1.1)),
                    new Rotation(
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian()));
            assertThat(see(film.markers(Side.LEFT, truth), 30 * i)
                            .orElseThrow()
                            .isNear(truth, 0.03 * truth.position().z(), 0.06))
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 8})
    void aWrongOrDuplicatedIdGivesARightPoseOrNone(int visible) {
        Random random = new Random(visible);
        int tracked = 0;
        for (int frame = 0; frame < 900; frame++) {
            Pose truth = Film.truth(Side.LEFT, frame / 90.0);
            List<MarkerFrame.Marker> markers = new ArrayList<>(film.markers(Side.LEFT, truth).stream()
                    .limit(frame % 30 < 5 ? 8 : visible)
                    .toList());
            MarkerFrame.Marker victim = markers.get(random.nextInt(markers.size()));
            if (frame % 3 == 1) {
                markers.set(markers.indexOf(victim), new MarkerFrame.Marker(18 + random.nextInt(17), victim.corners()));
            } else if (frame % 3 == 2) {
                double away = random.nextDouble(60, 300);
                markers.add(
                        0,
                        new MarkerFrame.Marker(
                                victim.id(),
                                victim.corners().stream()
                                        .map(value -> value - away)
                                        .toList()));
            }
            Optional<Pose> pose = see(markers, frame);
            assertThat(pose.orElse(truth).isNear(truth, 0.02, 0.15))
                    .as("frame %d: %s for %s", frame, pose, truth)
                    .isTrue();
            tracked += pose.isPresent() ? 1 : 0;
        }
        assertThat(tracked).isGreaterThan(visible >= 3 ? 880 : 500);
    }

    @Test
    void oneMarkerNeverStartsATrackButCarriesOneOnEvenWhenFrontal() {
        Pose frontal = new Pose(new Vec3(0, 0, 0.6), Rotation.fromRollPitchYaw(Math.PI / 2, 0, 0));
        for (int frame = 0; frame < 300; frame++) {
            Optional<Pose> pose = see(
                    film.markers(Side.LEFT, frontal).stream()
                            .limit(frame >= 20 && frame < 30 ? 8 : 1)
                            .toList(),
                    frame);
            assertThat(pose.isPresent()).as("frame %d", frame).isEqualTo(frame >= 20);
            assertThat(pose.orElse(frontal).isNear(frontal, 0.02, 0.2))
                    .as("frame %d: %s", frame, pose)
                    .isTrue();
        }
    }

    @Test
    void twoNearlyFrontalMarkersAreNeverMirrored() {
        for (int start = 0; start < 40; start++) {
            Pose truth = new Pose(
                    new Vec3(0, 0, 0.5 + 0.015 * start), Rotation.fromRollPitchYaw(Math.PI / 2, Math.PI / 8, 0));
            for (int frame = 0; frame < 10; frame++) {
                Optional<Pose> pose = see(film.markers(Side.LEFT, truth).subList(0, 2), 100 * start + frame);
                assertThat(pose.isPresent()).isEqualTo(frame > 0);
                assertThat(pose.orElse(truth)
                                .isNear(truth, 0.05 * truth.position().z(), 0.15))
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 1.6})
    void aWrongFocalLengthScalesDepthButStaysSteady(double factor) {
        CameraIntrinsics wrong = new CameraIntrinsics(900 * factor, 900 * factor, 640, 360, Astra.LENS.distortion());
        Pose before = null;
        for (int frame = 0; frame < 300; frame++) {
            double time = frame / 30.0;
            Pose pose = tracker.update(new MarkerFrame(wrong, film.frame(time).markers()), time)
                    .orElseThrow()
                    .smooth();
            assertThat(pose.position().z()
                            / Film.truth(Side.LEFT, time).position().z()
                            / factor)
                    .isBetween(0.85, 1.15);
            assertThat(before == null || before.isNear(pose, 0.035, 0.15)).isTrue();
            before = pose;
        }
    }

    @Test
    void aNewCalibrationIsABreakSoThatTheArmAnchorsAnew() {
        List<MarkerFrame.Marker> markers = film.markers(Side.LEFT, STILL);
        see(markers, 0);
        CameraIntrinsics calibrated = new CameraIntrinsics(930, 930, 640, 360, Astra.LENS.distortion());
        assertThat(tracker.update(new MarkerFrame(calibrated, markers), 0.03)
                        .orElseThrow()
                        .continuous())
                .isFalse();
    }

    @Test
    void aHandleOfAnotherShapeIsTrackedFromItsFile(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("corner.yaml"), """
                first_id: {left: 40, right: 45}
                markers:
                  0: [[-20, -20, 25], [-20, 20, 25], [20, 20, 25], [20, -20, 25]]
                  1: [[25, -20, 20], [25, 20, 20], [25, 20, -20], [25, -20, -20]]
                  2: [[20, 25, 20], [-20, 25, 20], [-20, 25, -20], [20, 25, -20]]
                """);
        Map<Integer, List<Vec3>> cube = HandleReader.read(file.toString()).right();
        Pose truth = new Pose(
                new Vec3(0, 0, 0.5),
                Rotation.fromVector(new Vec3(-1, 1, 0).unit().times(2.186)));
        Pose pose = new HandleTracker(cube, 0.25)
                .update(new MarkerFrame(Astra.LENS, Astra.markers(cube, truth)), 0)
                .orElseThrow()
                .smooth();
        assertThat(pose.isNear(truth, 0.003, 0.01)).isTrue();

        Files.writeString(file, Files.readString(file).replace("[25, 20, -20]", "[25, 20, -10]"));
        assertThatThrownBy(() -> HandleReader.read(file.toString()))
                .hasMessageContaining("corner.yaml:4: markers.1 is not a square");
    }

    private Optional<Pose> see(List<MarkerFrame.Marker> markers, int frame) {
        return tracker.update(new MarkerFrame(Astra.LENS, markers), frame / 30.0)
                .map(TrackedPose::smooth);
    }
}
