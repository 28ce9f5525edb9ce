package dev.teleopd.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.control.Command;
import dev.teleopd.control.Event;
import dev.teleopd.control.Status;
import dev.teleopd.control.loop.Control;
import dev.teleopd.server.http.StopAnswer;
import dev.teleopd.server.http.StopAnswer.Outcome;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Control steps only when a test says so, which makes its races repeatable. */
class EmergencyStopTest implements Control {
    private static final Event PRESS = new Event.Commanded(Command.EMERGENCY_STOP);
    private static final Event RELEASE = new Event.Commanded(Command.EMERGENCY_RELEASE);

    @TempDir
    Path directory;

    private final Queue<Event> inbox = new ConcurrentLinkedQueue<>();
    private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private Duration patience = Duration.ofSeconds(20);
    private boolean full;
    private boolean latched;
    private LatchFile file;
    private EmergencyStop stop;

    @Override
    public boolean post(Event event) {
        return (!full || event.stops()) && inbox.add(event);
    }

    @Override
    public Status status() {
        throw new UnsupportedOperationException();
    }

    @AfterEach
    void close() {
        stop.close();
    }

    @Test
    void aPressIsOnTheDiskBeforeItIsConfirmedAndAReleaseIsOffIt() throws IOException, BadMessageException {
        start(directory.resolve("new"));
        Path path = LatchFile.path(directory.resolve("new"));
        assertThat(answer(stop.request(true))).isEqualTo(new StopAnswer(Outcome.DONE, "The emergency stop is latched"));
        assertThat(Json.parse(Files.readString(path)).path("version").asInt()).isEqualTo(1);
        assertThat(answer(stop.request(false)))
                .isEqualTo(new StopAnswer(Outcome.DONE, "The emergency stop is released"));
        assertThat(path).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{\"vers", "\0\0\0", "{\"version\":99,\"latched\":false}"})
    void aDamagedFileCountsAsLatchedUntilAnOperatorReleasesIt(String content) throws IOException {
        Files.writeString(LatchFile.path(directory), content);
        start(directory);
        assertThat(inbox).containsExactly(PRESS);
        assertThat(file.isLatched()).isTrue();
        step();
        stop.post(RELEASE);
        step();
        Await.until("the release", () -> !LatchFile.isLatchedIn(directory));
    }

    @Test
    void aPressIsSavedThoughControlHasStalledAndIsNotConfirmed() {
        patience = Duration.ofMillis(50);
        start(directory);
        CompletableFuture<StopAnswer> press = stop.request(true);
        // The step that was under way did not have the press.
        stop.stepped(false);
        assertThat(press.join().outcome()).isEqualTo(Outcome.UNAVAILABLE);
        Await.until("the file", () -> LatchFile.isLatchedIn(directory));
        assertThat(file.isLatched()).isTrue();
    }

    @Test
    void aReleaseThatWasReportedAsFailedDoesNotHappenLater() {
        patience = Duration.ofMillis(50);
        start(directory);
        answer(stop.request(true));
        assertThat(stop.request(false).join().outcome()).isEqualTo(Outcome.UNAVAILABLE);
        step();
        step();
        assertThat(List.of(latched, file.isLatched())).containsOnly(true);
    }

    @Test
    void aReleaseThatIsRefusedOrOverruledSaysSo() {
        start(directory);
        answer(stop.request(true));
        full = true;
        assertThat(answer(stop.request(false)).outcome()).isEqualTo(Outcome.UNAVAILABLE);
        full = false;
        CompletableFuture<StopAnswer> release = stop.request(false);
        stop.post(PRESS);
        assertThat(answer(release).outcome()).isEqualTo(Outcome.OVERRULED);
        assertThat(LatchFile.path(directory)).exists();
    }

    @Test
    void aLatchThatCannotBeSavedStillStopsAndIsSavedOnceItCanBe() throws IOException {
        Path state = directory.resolve("state");
        start(state);
        Files.createFile(state);
        StopAnswer press = answer(stop.request(true));
        assertThat(press.outcome()).isEqualTo(Outcome.DONE);
        assertThat(press.text()).contains("is latched. A restart may release the emergency stop: cannot write");
        assertThat(file.problem()).isPresent();
        Files.delete(state);
        Await.until("another try", () -> file.problem().isEmpty());
        assertThat(LatchFile.path(state)).exists();
        assertThat(warnings).hasSize(1);
    }

    /** As the daemon does it: control tells its first status before it has taken any event. */
    private void start(Path state) {
        file = new LatchFile(state);
        stop = new EmergencyStop(this, file, patience);
        file.start(warnings::add);
        stop.stepped(false);
    }

    private void step() {
        for (Event event = inbox.poll(); event != null; event = inbox.poll()) {
            latched = event.equals(PRESS);
        }
        stop.stepped(latched);
    }

    private StopAnswer answer(CompletableFuture<StopAnswer> request) {
        step();
        step();
        return request.join();
    }
}
