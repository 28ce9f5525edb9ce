package dev.teleopd.learning.dataset;

import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.format.EpisodeTable;
import dev.teleopd.learning.dataset.format.Schema;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.DurableFiles;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.learning.dataset.write.EpisodeWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What recording costs as an episode and a dataset grow. Its argument is a directory on the disk to be measured. */
public final class DatasetBenchmark {
    private static final int FPS = 30;

    private DatasetBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Files.createTempDirectory(Path.of(arguments[0]), "dataset-benchmark");
        int episodes = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1000;
        try {
            longEpisodes(directory.resolve("long"), arguments.length > 2 ? Integer.parseInt(arguments[2]) : 300);
            manyEpisodes(directory.resolve("many"), episodes);
        } finally {
            DurableFiles.deleteTree(directory);
        }
    }

    private static void longEpisodes(Path directory, int longestSeconds) throws IOException {
        Schema schema = schema(640, 360);
        List<ByteBuffer> film = film(640, 360);
        try (DatasetWriter writer = Recordings.open(directory, schema)) {
            for (int seconds : new int[] {10, 30, longestSeconds}) {
                long bytes = writer.dataset().bytes();
                EpisodeWriter episode = writer.begin("benchmark");
                long start = System.nanoTime();
                for (int frame = 0; frame < seconds * FPS; frame++) {
                    episode.add(
                            Recordings.row(schema, seconds, frame),
                            Collections.nCopies(3, film.get(Math.abs(frame % 118 - 59))));
                }
                double perFrame = millisSince(start) / (seconds * FPS);
                String memory = memory();
                start = System.nanoTime();
                episode.save(Recordings.notes(0));
                System.out.printf(
                        "Three 640x360 cameras, %d s: %.1f ms a frame, %s, saved in %.0f ms, %.0f MB a minute%n",
                        seconds,
                        perFrame,
                        memory,
                        millisSince(start),
                        (writer.dataset().bytes() - bytes) / 1e6 * 60 / seconds);
            }
        }
    }

    private static void manyEpisodes(Path directory, int episodes) {
        int window = 2 * EpisodeTable.EPISODES_PER_FILE;
        double[] millis = new double[episodes];
        try (DatasetWriter writer = Recordings.open(directory, schema(32, 32))) {
            for (int i = 0; i < episodes; i++) {
                EpisodeWriter episode = Recordings.record(writer, i, 10 * FPS);
                long start = System.nanoTime();
                episode.save(Recordings.notes(i));
                millis[i] = millisSince(start);
            }
        }
        for (int end : new int[] {window, episodes / 2, episodes}) {
            double[] sorted = Arrays.stream(millis, Math.max(0, end - window), end)
                    .sorted()
                    .toArray();
            System.out.printf(
                    "Saving 10 s of small pictures, the %d episodes up to %d: median %.0f ms, worst %.0f ms%n",
                    sorted.length, end, sorted[sorted.length / 2], sorted[sorted.length - 1]);
        }
        long start = System.nanoTime();
        try (DatasetEditor editor = DatasetEditor.open(directory)) {
            editor.prepare();
            System.out.printf("Opening %d episodes: %.0f ms%n", episodes, millisSince(start));
            start = System.nanoTime();
            editor.delete(List.of(editor.dataset().episode(0)), true, ProgressListener.NONE);
            System.out.printf("Deleting the first: %.0f ms%n", millisSince(start));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As wide as a two-armed robot's. */
    private static Schema schema(int width, int height) {
        List<String> names = IntStream.range(0, 43).mapToObj(i -> "joints." + i).toList();
        return new Schema(
                "bench",
                FPS,
                names,
                names.subList(0, 27),
                Recordings.schema(width, height, "head", "left", "right").cameras());
    }

    /** A pan over a texture, with a sensor's noise. */
    private static List<ByteBuffer> film(int width, int height) {
        Random noise = new Random(1);
        return IntStream.range(0, 60)
                .mapToObj(frame -> {
                    byte[] planes = new byte[width * height * 3 / 2];
                    for (int at = 0; at < planes.length; at++) {
                        int x = at % width + 2 * frame;
                        int y = at / width;
                        double texture = 30 * Math.sin(x / 23.0) * Math.cos(y / 17.0)
                                + (y < height ? (x / 40 + y / 30) % 2 * 50 : 0);
                        planes[at] = (byte) (110 + texture + 2 * noise.nextGaussian());
                    }
                    return ByteBuffer.wrap(planes);
                })
                .toList();
    }

    private static String memory() throws IOException {
        System.gc();
        Path status = Path.of("/proc/self/status");
        String resident = !Files.exists(status)
                ? ""
                : Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmRSS"))
                        .map(line -> ", resident " + Long.parseLong(line.replaceAll("\\D", "")) / 1000 + " MB")
                        .collect(Collectors.joining());
        return "live heap "
                + ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1_000_000 + " MB" + resident;
    }

    private static double millisSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e6;
    }
}
