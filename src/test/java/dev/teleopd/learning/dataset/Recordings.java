package dev.teleopd.learning.dataset;

import dev.teleopd.learning.dataset.check.DatasetCheck;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeMetadata;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import dev.teleopd.learning.dataset.write.Row;
import dev.teleopd.support.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Made-up episodes whose every number and picture follows from a seed. As a program it records, for the tests that
 * need a process of their own and for the checks against lerobot.
 */
public final class Recordings {
    public static final String TASK = "Mets le \"cube\" bleu dans l'étui 箱";
    public static final List<Subtask> STEPS = List.of(new Subtask("reach", 0), new Subtask("saisir « à fond »", 7));
    public static final Schema SCHEMA = schema(96, 64, "head", "wrist");

    private static final int KILLED = 137;

    private Recordings() {}

    /**
     * {@code record DIR SEED:FRAMES...}; {@code kill DIR STEP}, which dies at that step of a save, or with 0 while
     * it records; {@code fill DIR}; {@code steps DIR COPIES}.
     */
    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[1]);
        switch (arguments[0]) {
            case "record" -> {
                try (DatasetWriter writer = Recordings.open(directory, SCHEMA)) {
                    writer.messages().forEach(System.out::println);
                    for (String episode : Arrays.asList(arguments).subList(2, arguments.length)) {
                        int colon = episode.indexOf(':');
                        save(
                                writer,
                                Integer.parseInt(episode.substring(0, colon)),
                                Integer.parseInt(episode.substring(colon + 1)));
                    }
                } catch (Failure e) {
                    System.out.println(e.getMessage());
                }
            }
            case "kill" -> killAt(directory, Integer.parseInt(arguments[2]));
            case "fill" -> fill(directory);
            default ->
                copyAtEachStep(directory, Path.of(arguments[2]), writer -> {
                    Episode last = save(writer, 9, 12);
                    writer.edit(editor -> editor.setSubtasks(last, List.of(new Subtask("anew", 3))));
                    writer.takeBack(last);
                });
        }
    }

    public static DatasetWriter open(Path directory, Schema schema) {
        DatasetWriter writer = DatasetWriter.open(directory);
        try {
            writer.use(schema);
            return writer;
        } catch (RuntimeException | Error e) {
            writer.close();
            throw e;
        }
    }

    public static Schema schema(int width, int height, String... cameras) {
        List<String> action = Stream.concat(
                        Stream.of("x", "y", "z", "r00", "r01", "r02", "r10", "r11", "r12")
                                .map(part -> "left_tool." + part),
                        Stream.of("left_gripper.opening", "base_position.x", "base_position.y", "base_position.yaw"))
                .toList();
        List<String> state =
                Stream.concat(action.stream(), Stream.of("joints.lift")).toList();
        return new Schema(
                "bench",
                30,
                state,
                action,
                Stream.of(cameras)
                        .map(name -> new Schema.Camera(name, width, height))
                        .toList());
    }

    public static Episode save(DatasetWriter writer, int seed, int frames) {
        return record(writer, seed, frames).save(notes(seed));
    }

    /** Odd seeds have another task, and no subtasks. */
    public static EpisodeMetadata notes(int seed) {
        return seed % 2 == 0 ? new EpisodeMetadata(TASK, STEPS, 0, 0) : EpisodeMetadata.of("wave");
    }

    public static EpisodeWriter record(DatasetWriter writer, int seed, int frames) {
        Schema schema = writer.schema().orElseThrow();
        EpisodeWriter episode = writer.begin(notes(seed).task());
        for (int frame = 0; frame < frames; frame++) {
            episode.add(row(schema, seed, frame), pictures(schema, frame));
        }
        return episode;
    }

    public static Row row(Schema schema, int seed, int frame) {
        double[] times = new double[schema.cameras().size()];
        Arrays.setAll(times, camera -> frame / 30.0 - 0.001 * (camera + 1));
        return new Row(
                values(schema.stateNames().size(), seed, frame - 3),
                values(schema.actionNames().size(), seed, frame),
                times,
                frame / 30.0,
                frame % 5 == 4);
    }

    static float[] values(int size, int seed, int frame) {
        float[] values = new float[size];
        for (int i = 0; i < size; i++) {
            values[i] = (float) (seed + Math.sin(frame / (5.0 + i) + i));
        }
        return values;
    }

    /** The top half counts the frame in eight bars, lowest bit first. The bottom half is red, in later cameras blue. */
    public static List<ByteBuffer> pictures(Schema schema, int frame) {
        List<ByteBuffer> pictures = new ArrayList<>();
        for (Schema.Camera camera : schema.cameras()) {
            int luma = camera.width() * camera.height();
            byte[] planes = new byte[luma * 3 / 2];
            for (int at = 0; at < luma / 2; at++) {
                planes[at] = (byte) ((frame >> (at % camera.width() * 8 / camera.width()) & 1) == 1 ? 235 : 16);
            }
            boolean red = pictures.isEmpty();
            Arrays.fill(planes, luma / 2, luma, (byte) (red ? 81 : 41));
            Arrays.fill(planes, luma, planes.length, (byte) 128);
            Arrays.fill(planes, luma * 9 / 8, luma * 5 / 4, (byte) (red ? 90 : 240));
            Arrays.fill(planes, luma * 11 / 8, planes.length, (byte) (red ? 240 : 110));
            pictures.add(ByteBuffer.wrap(planes));
        }
        return pictures;
    }

    /** Copies the dataset at each step of some work: what a kill at that instant would leave. */
    static List<Path> copyAtEachStep(Path directory, Path copies, Consumer<DatasetWriter> work) {
        List<Path> made = new ArrayList<>();
        try (DatasetWriter writer = DatasetWriter.open(
                directory, () -> made.add(copy(directory, copies.resolve("step-" + (100 + made.size())))))) {
            writer.use(SCHEMA);
            work.accept(writer);
        }
        return made;
    }

    public static Path copy(Path from, Path to) {
        try {
            for (Path file : DurableFiles.tree(from)) {
                if (Files.isRegularFile(file)) {
                    Files.copy(file, DurableFiles.withParent(to.resolve(from.relativize(file))));
                } else {
                    Files.createDirectories(to.resolve(from.relativize(file)));
                }
            }
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The command that runs {@link #main} in a JVM that starts quickly. */
    static List<String> command(Object... arguments) {
        return Stream.concat(
                        Stream.of(
                                ProcessHandle.current().info().command().orElseThrow(),
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+UseSerialGC",
                                "-XX:-UsePerfData",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Recordings.class.getName()),
                        Stream.of(arguments).map(Object::toString))
                .toList();
    }

    private static void killAt(Path directory, int step) {
        AtomicInteger steps = new AtomicInteger();
        Runnable count = () -> {
            if (steps.getAndIncrement() == step) {
                try {
                    new ProcessBuilder(
                                    "sh",
                                    "-c",
                                    "kill -9 " + ProcessHandle.current().pid())
                            .start()
                            .waitFor();
                    Thread.sleep(10_000);
                } catch (IOException | InterruptedException e) {
                    throw new IllegalStateException(e);
                }
                throw new IllegalStateException("still alive, and no status " + KILLED);
            }
        };
        DatasetWriter writer = DatasetWriter.open(directory, count);
        writer.use(SCHEMA);
        EpisodeWriter episode = record(writer, 8, 25);
        count.run();
        episode.save(notes(8));
        System.out.println("saved");
        steps.set(step);
        count.run();
    }

    /** On a small disk of its own: first the reserve is reached, then another program takes the last byte. */
    private static void fill(Path disk) throws IOException {
        Path directory = disk.resolve("set");
        Path ballast = disk.resolve("ballast");
        try (DatasetWriter writer = Recordings.open(directory, SCHEMA)) {
            save(writer, 0, 12);
            EpisodeWriter first = record(writer, 1, 30);
            Files.write(ballast, new byte[(int) writer.freeBytes() + 4096]);
            report("add", () -> first.add(row(SCHEMA, 1, 30), pictures(SCHEMA, 30)));
            report("begin", () -> writer.begin(TASK));
            report("save", () -> first.save(notes(1)));
            Files.delete(ballast);

            EpisodeWriter second = record(writer, 2, 31);
            Files.write(ballast, new byte[(int) disk.toFile().getUsableSpace()]);
            report(
                    "add",
                    () -> IntStream.range(31, 59)
                            .forEach(frame -> second.add(row(SCHEMA, 2, frame), pictures(SCHEMA, frame))));
            report("save", () -> second.save(notes(2)));
            System.out.println("whole: " + Dataset.open(directory).episodes().size());
            Files.delete(ballast);
            report("save", () -> save(writer, 3, 12));
        }
        try (DatasetWriter writer = Recordings.open(directory, SCHEMA)) {
            writer.messages().forEach(System.out::println);
            System.out.println("findings: " + DatasetCheck.of(writer.dataset(), true, ProgressListener.NONE));
        }
    }

    private static void report(String what, Runnable attempt) {
        try {
            attempt.run();
            System.out.println(what + ": done");
        } catch (Failure e) {
            System.out.println(what + ": " + e.getMessage());
        }
    }
}
