package dev.teleopd.control.tracking;

import dev.teleopd.server.protocol.HandMessage;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Astra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The time to track both handles through one frame. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 2, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class TrackerBenchmark {
    /** A log as {@code teleopd track} reads it; by default made-up frames of constant motion. */
    @Param("")
    public String log;

    private final List<MarkerFrame> frames = new ArrayList<>();
    private final HandleTracker left = new HandleTracker(Astra.HANDLE.left(), 0.25);
    private final HandleTracker right = new HandleTracker(Astra.HANDLE.right(), 0.25);
    private int index;

    @Setup
    public void load() throws IOException, BadMessageException {
        if (log.isEmpty()) {
            Film film = new Film(1);
            IntStream.range(60, 960).forEach(frame -> frames.add(film.frame(frame / 30.0)));
        } else {
            for (String line : Files.readAllLines(Path.of(log))) {
                frames.add(HandMessage.read(Json.parse(line).get("data")));
            }
        }
    }

    @Benchmark
    public void bothHandles(Blackhole sink) {
        index = (index + 1) % frames.size();
        sink.consume(left.update(frames.get(index), index / 30.0));
        sink.consume(right.update(frames.get(index), index / 30.0));
    }
}
