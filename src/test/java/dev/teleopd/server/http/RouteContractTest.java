package dev.teleopd.server.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every line of the tables of routes. A line whose path is a pattern needs an example here. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RouteContractTest {
    private static final List<String> EXAMPLES = List.of(
            "/main.js",
            "/signin/main.js",
            "/print/board-a4.pdf",
            "/setup/actions/save",
            "/setup/cameras/0",
            "/episodes/",
            "/api/ID",
            "/api/ID/subtasks",
            "/api/ID/video/0");

    private AccessCodes codes;
    private DatasetWriter writer;
    private EpisodeRoutes episodes;
    private Routes routes;

    /** A line of the table that is served below {@code base}. */
    record Line(String base, List<? extends Route<?>> table, Route<?> route) {
        @Override
        public String toString() {
            return route.method() + " " + base + route.path();
        }
    }

    private static final class WillingSetup implements SetupBackend {
        @Override
        public void open() {}

        @Override
        public CompletableFuture<JsonNode> act(String action, JsonNode arguments) {
            return completedFuture(Json.object());
        }

        @Override
        public Optional<ByteBuffer> picture(int camera) {
            return Optional.of(ByteBuffer.allocate(1));
        }
    }

    @BeforeAll
    void start(@TempDir Path directory) {
        codes = AccessCodes.loadOrCreate(directory);
        writer = Recordings.open(directory.resolve("set"), Recordings.SCHEMA);
        episodes = new EpisodeRoutes(writer, Runnable::run);
        routes = new Routes(
                new Authenticator(Optional.of(codes), List.of(), new StepClock()),
                new Backend(
                        (offer, preference) -> completedFuture(offer),
                        latch -> completedFuture(new StopAnswer(StopAnswer.Outcome.DONE, "done")),
                        List::of,
                        () -> completedFuture("up 1\n"),
                        Json::object,
                        name -> Optional.of(ByteBuffer.allocate(1)),
                        new WillingSetup()),
                Optional.empty(),
                Runnable::run,
                () -> Optional.of(episodes));
    }

    @AfterAll
    void stop() {
        awaitLastEdit();
        writer.close();
    }

    Stream<Line> lines() {
        return Stream.concat(
                routes.table.stream().map(route -> new Line("", routes.table, route)),
                episodes.table.stream().map(route -> new Line("/episodes", episodes.table, route)));
    }

    /** The other tests hold a line to the role that it names, so they would not notice a wrong one. */
    @Test
    void onlyTheseAreOpenOrLetAViewerSendSomething() {
        assertThat(lines().filter(line -> line.route().access().equals(Route.ANYONE)))
                .allMatch(line -> line.toString().matches("GET /healthz|\\w+ /signin.*"));
        assertThat(lines().filter(line -> line.route().access().equals(Route.VIEWER))
                        .map(Line::toString)
                        .filter(line -> !line.startsWith("GET ")))
                .containsExactly("POST /offer", "POST /estop", "* /episodes(/.*)?");
        assertThat(lines().filter(line -> line.route().path().startsWith("/setup/")))
                .isNotEmpty()
                .allMatch(line -> line.route().access().role().equals(Optional.of(Role.OPERATOR)));
    }

    @ParameterizedTest
    @MethodSource("lines")
    void itServesItsRoleAndRefusesLesserOnes(Line line) {
        Optional<Role> needed = line.route().access().role();
        assertThat(status(send(line, method(line), null))).isEqualTo(needed.isEmpty() ? 200 : 401);
        Response viewer = send(line, method(line), Role.VIEWER);
        if (needed.equals(Optional.of(Role.OPERATOR))) {
            assertThat(status(viewer)).isEqualTo(403);
            assertThat(text(viewer)).startsWith("Only an operator can ");
        } else {
            assertThat(status(viewer)).isBetween(200, 299);
        }
        assertThat(status(send(line, method(line), Role.OPERATOR))).isBetween(200, 299);
    }

    @ParameterizedTest
    @MethodSource("lines")
    void aWrongMethodIsToldARightOne(Line line) {
        Response answer = send(line, HttpMethod.PATCH, Role.OPERATOR);
        assertThat(status(answer)).isEqualTo(405);
        HttpMethod advised = HttpMethod.valueOf(text(answer).replaceFirst("Use (\\w+) here\n", "$1"));
        assertThat(status(send(line, advised, Role.OPERATOR))).isBetween(200, 299);
    }

    @ParameterizedTest
    @MethodSource("lines")
    void aForeignOriginIsRefusedEvenWithTheOperatorsCode(Line line) {
        Response answer = send(line, method(line), Role.OPERATOR, "Origin", "https://other.example");
        assertThat(status(answer)).isEqualTo(403);
        assertThat(text(answer)).contains("another origin");
    }

    private Response send(Line line, HttpMethod method, Role role, String... header) {
        awaitLastEdit();
        if (writer.episodes() == 0) {
            Recordings.save(writer, 0, 12);
        }
        String id = EpisodeJson.id(writer.dataset().episodes().get(0));
        String path = Stream.concat(EXAMPLES.stream(), Stream.of(line.route().path()))
                .map(example -> example.replace("ID", id))
                .filter(example -> example.matches(line.route().path()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no example for " + line));
        assertThat(line.table().stream().map(Route::path).filter(path::matches).findFirst())
                .as("the first line that matches " + path)
                .contains(line.route().path());
        return send(method, line.base() + path, role, header);
    }

    private Response send(HttpMethod method, String path, Role role, String... header) {
        HttpHeaders headers = new DefaultHttpHeaders().set("Host", "127.0.0.1");
        if (role != null) {
            headers.set("Authorization", "Bearer " + codes.code(role));
        }
        if (header.length > 0) {
            headers.set(header[0], header[1]);
        }
        String body = path.endsWith("/subtasks")
                ? "[]"
                : Json.object()
                        .put("type", "offer")
                        .put("sdp", "v=0")
                        .put("code", codes.code(Role.VIEWER))
                        .toString();
        return routes.answer(new Request(method, path, headers, body, InetAddress.getLoopbackAddress()))
                .join();
    }

    private void awaitLastEdit() {
        Await.until(
                "the last edit",
                () -> text(send(HttpMethod.GET, "/episodes/api/job", Role.VIEWER))
                        .contains("\"running\":false"));
    }

    private static HttpMethod method(Line line) {
        return line.route().method().equals(Route.ANY_METHOD)
                ? HttpMethod.GET
                : line.route().method();
    }

    private static int status(Response response) {
        return response.status().code();
    }

    private static String text(Response response) {
        return StandardCharsets.UTF_8.decode(response.body().duplicate()).toString();
    }
}
