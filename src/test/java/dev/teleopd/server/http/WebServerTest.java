package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.learning.dataset.Recordings;
import dev.teleopd.learning.dataset.write.DatasetWriter;
import dev.teleopd.support.Json;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebServerTest {
    private static final String OFFER = "{\"type\":\"offer\",\"sdp\":\"v=0\"}";
    private static final String SCRIPT = "export const x = 1;\n".repeat(5000);

    @TempDir
    Path directory;

    private final StepClock clock = new StepClock();
    private final List<Boolean> stops = new CopyOnWriteArrayList<>();
    private final List<String> problems = new CopyOnWriteArrayList<>();
    private volatile StopAnswer stopAnswer = new StopAnswer(StopAnswer.Outcome.DONE, "done");
    private AccessCodes codes;
    private TlsIdentity identity;
    private WebServer server;
    private RawHttp http;
    private String operator;

    @BeforeEach
    void prepare() throws IOException {
        codes = AccessCodes.loadOrCreate(directory);
        operator = "Authorization: Bearer " + codes.code(Role.OPERATOR);
        identity = SelfSignedCertificate.loadOrCreate(directory.resolve("certs"), Set.of("127.0.0.1"), Instant.now());
        Path page = Files.createDirectory(directory.resolve("page"));
        for (String name : List.of("index.html", "a b+u.mjs", "code.WASM", ".hidden")) {
            Files.writeString(page.resolve(name), SCRIPT);
        }
        Files.createSymbolicLink(page.resolve("link.json"), AccessCodes.file(directory));
        Files.createSymbolicLink(page.resolve("up"), directory);
    }

    @AfterEach
    void stop() throws IOException {
        http.close();
        server.close();
    }

    private void start(boolean auth, boolean ownPage, Duration timeout) throws Exception {
        Backend backend = new Backend(
                (offer, preference) -> CompletableFuture.completedFuture(preference + " " + offer),
                latch -> {
                    stops.add(latch);
                    return CompletableFuture.completedFuture(stopAnswer);
                },
                () -> problems,
                () -> CompletableFuture.completedFuture("up 1\n"),
                Json::object,
                name -> Optional.empty(),
                SetupBackend.NONE);
        server = new WebServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                identity,
                new Authenticator(auth ? Optional.of(codes) : Optional.empty(), List.of("robot.example"), clock),
                new TrustedProxies(List.of()),
                backend,
                ownPage ? Optional.of(directory.resolve("page")) : Optional.empty(),
                timeout);
        http = RawHttp.secure(server.port(), identity);
    }

    private void start(boolean auth, boolean ownPage) throws Exception {
        start(auth, ownPage, Duration.ofMinutes(1));
    }

    @Test
    void onlySignInAndHealthNeedNoCode() throws Exception {
        start(true, false);
        for (String line : List.of(
                "GET /",
                "GET /main.js",
                "GET /info",
                "GET /metrics",
                "POST /offer",
                "POST /estop",
                "GET /absent",
                "GET /print/board-a4.pdf",
                "GET /signin/../main.js")) {
            assertThat(http.request(line, OFFER).status()).as(line).isEqualTo(401);
        }
        for (String line : List.of("GET /healthz", "GET /signin", "GET /signin/main.js", "GET /signin/style.css")) {
            assertThat(http.request(line, "").status()).as(line).isEqualTo(200);
        }
        RawHttp.Answer inBrowser = http.request("GET /", "", "Accept: text/html");
        assertThat(inBrowser.status()).isEqualTo(401);
        assertThat(inBrowser.text()).contains("Access code");
        assertThat(http.request("POST /offer", OFFER, operator).text())
                .isEqualTo("{\"sdp\":\"DRIVE v=0\",\"type\":\"answer\"}");
        assertThat(stops).isEmpty();
    }

    @Test
    void aPressOrAReleaseThatFailedIsNotAnsweredWithSuccess() throws Exception {
        start(true, false);
        for (String request : List.of("POST /estop", "DELETE /estop")) {
            stopAnswer = new StopAnswer(StopAnswer.Outcome.OVERRULED, "overruled");
            assertThat(http.request(request, "", operator).status()).isEqualTo(409);
            stopAnswer = new StopAnswer(StopAnswer.Outcome.UNAVAILABLE, "control does not answer");
            RawHttp.Answer answer = http.request(request, "", operator);
            assertThat(answer.status()).isEqualTo(503);
            assertThat(answer.text()).contains("control does not answer");
        }
    }

    @Test
    void aCodeBuysACookieAndAViewerMayOnlyWatchAndStop() throws Exception {
        start(true, false);
        String viewer = signIn(Role.VIEWER);
        assertThat(http.request("GET /", "", viewer).status()).isEqualTo(200);
        assertThat(http.request("POST /offer", OFFER, viewer).text()).contains("\"WATCH v=0");
        assertThat(http.request("POST /offer", OFFER.replace("{", "{\"watch\":true,"), operator)
                        .text())
                .contains("DRIVE_OR_WATCH v=0");
        assertThat(http.request("POST /estop", "", viewer).status()).isEqualTo(200);
        assertThat(http.request("DELETE /estop", "", viewer).status()).isEqualTo(403);
        assertThat(http.request("GET /estop", "", viewer).status()).isEqualTo(405);
        assertThat(http.request("DELETE /estop", "", operator).status()).isEqualTo(200);
        assertThat(stops).containsExactly(true, false);
        assertThat(http.request("GET /", "", viewer + "0").status()).isEqualTo(401);
    }

    @Test
    void episodesNeedASignInAndOnlyAnOperatorChangesThem() throws Exception {
        start(true, true);
        assertThat(http.request("GET /episodes/", "", operator).text()).contains("--record");
        try (DatasetWriter writer = Recordings.open(directory.resolve("set"), Recordings.SCHEMA)) {
            server.showEpisodes(writer);
            String viewer = signIn(Role.VIEWER);
            assertThat(http.request("GET /episodes/api/list", "", viewer).text())
                    .contains("\"mayEdit\":false", "\"episodes\":[]");
            String first = "/episodes/api/" + EpisodeJson.id(Recordings.save(writer, 0, 12));
            String second = "/episodes/api/" + EpisodeJson.id(Recordings.save(writer, 1, 12));
            for (String path :
                    List.of("/episodes/", "/episodes/main.js", "/episodes/api/list", first, first + "/video/1")) {
                assertThat(http.request("GET " + path, "").status()).as(path).isEqualTo(401);
                assertThat(http.request("GET " + path, "", viewer).status())
                        .as(path)
                        .isEqualTo(200);
            }
            for (String path : List.of("/episodes/../main.js", first + "/video/2", "/episodes/api/0-0")) {
                assertThat(http.request("GET " + path, "", viewer).status())
                        .as(path)
                        .isEqualTo(404);
            }
            for (String line : List.of("DELETE " + first, "PUT " + first + "/subtasks", "POST /episodes/api/undo")) {
                assertThat(http.request(line, "[]", viewer).status()).as(line).isEqualTo(403);
            }
            assertThat(http.request("PUT " + first + "/subtasks", "[{\"text\":\"a\",\"start\":12}]", operator)
                            .status())
                    .isEqualTo(400);

            ByteBuffer whole =
                    http.request("GET " + first + "/video/0", "", viewer).body();
            int size = whole.remaining();
            RawHttp.Answer part = http.request("GET " + first + "/video/0", "", viewer, "Range: bytes=4-7");
            assertThat(part.text()).isEqualTo("ftyp");
            assertThat(part.headers()).containsEntry("Content-Range", "bytes 4-7/" + size);
            assertThat(http.request("GET " + first + "/video/0", "", viewer, "Range: bytes=-9")
                            .body())
                    .isEqualTo(whole.slice(size - 9, 9));
            assertThat(http.request("GET " + first + "/video/0", "", viewer, "Range: bytes=" + size + "-")
                            .status())
                    .isEqualTo(416);

            assertThat(http.request("DELETE " + first, "", operator).status()).isEqualTo(202);
            Await.until("the deletion", () -> writer.episodes() == 1);
            // A page that has not heard of it deletes no other episode.
            assertThat(http.request("DELETE " + first, "", operator).status()).isEqualTo(404);
            assertThat(http.request("DELETE " + second, "", operator).status()).isEqualTo(404);
        }
    }

    @Test
    void wrongCodesAreRateLimitedButThoseSignedInAreNotLockedOut() throws Exception {
        start(true, false);
        String cookie = signIn(Role.OPERATOR);
        for (int i = 0; i < 10; i++) {
            assertThat(http.request("GET /info", "", "Authorization: Bearer guess" + i)
                            .status())
                    .isEqualTo(401);
        }
        assertThat(http.request("POST /signin", "{\"code\":\"guess\"}").status())
                .isEqualTo(429);
        assertThat(http.request("GET /info", "", operator).status()).isEqualTo(429);
        assertThat(http.request("POST /estop", "", cookie).status()).isEqualTo(200);
        clock.advance(5.1);
        assertThat(http.request("GET /info", "", operator).status()).isEqualTo(200);
    }

    @Test
    void anotherOriginIsRefusedEvenWithACode() throws Exception {
        start(true, false);
        for (String header : List.of(
                "Origin: https://other.example",
                "Origin: null",
                "Origin: http://127.0.0.1",
                "Origin: https://127.0.0.1:1",
                "Sec-Fetch-Site: cross-site",
                "Sec-Fetch-Site: same-site")) {
            assertThat(http.request("POST /offer", OFFER, operator, header).status())
                    .as(header)
                    .isEqualTo(403);
        }
        assertThat(http.request("POST /offer", OFFER, operator, "Origin: https://127.0.0.1")
                        .status())
                .isEqualTo(200);
        assertThat(http.request("GET /signin", "", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void withoutCodesTheHostMustBeOurs() throws Exception {
        start(false, false);
        for (String host : List.of("127.0.0.1:9443", "LOCALHOST", "[::1]:9443", "robot.example")) {
            assertThat(http.request("GET /info", "", "Host: " + host).status())
                    .as(host)
                    .isEqualTo(200);
        }
        for (String host : List.of("other.example", "127.0.0.1.other.example", "203.0.113.9", "")) {
            assertThat(http.request("GET /info", "", "Host: " + host).status())
                    .as(host)
                    .isEqualTo(403);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noPathLeavesTheStaticFolder(boolean ownPage) throws Exception {
        start(false, ownPage);
        for (String path : List.of(
                "/../access-codes.json",
                "/%2e%2e/access-codes.json",
                "/..%2faccess-codes.json",
                "/..%5caccess-codes.json",
                "/" + AccessCodes.file(directory),
                "/link.json",
                "/up/access-codes.json",
                "/.hidden",
                "/index.html%00",
                "/%zz",
                "../access-codes.json",
                "/../defaults/teleopd.yaml",
                "//dev/teleopd/defaults/teleopd.yaml")) {
            try (RawHttp fresh = RawHttp.secure(server.port(), identity)) {
                assertThat(fresh.request("GET " + path, "").status()).as(path).isIn(400, 404);
            }
        }
    }

    @Test
    void filesHaveTypesValidatorsCompressionAndIsolation() throws Exception {
        start(false, true);
        RawHttp.Answer plain = http.request("GET /a%20b+u.mjs?v=1", "");
        assertThat(plain.text()).isEqualTo(SCRIPT);
        assertThat(plain.headers())
                .containsEntry("Content-Type", "text/javascript; charset=utf-8")
                .containsEntry("Cross-Origin-Opener-Policy", "same-origin")
                .containsEntry("Cross-Origin-Embedder-Policy", "require-corp");
        assertThat(http.request("HEAD /code.WASM", "").headers()).containsEntry("Content-Type", "application/wasm");

        RawHttp.Answer packed = http.request("GET /", "", "Accept-Encoding: gzip, br");
        assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body().array())).readAllBytes())
                .asString(UTF_8)
                .isEqualTo(SCRIPT);
        assertThat(http.request("GET /", "", "Accept-Encoding: gzip;q=0").text())
                .isEqualTo(SCRIPT);

        String validator = "If-None-Match: " + plain.headers().get("ETag");
        assertThat(http.request("GET /a%20b+u.mjs", "", validator).status()).isEqualTo(304);
        assertThat(http.request(
                                "GET /a%20b+u.mjs",
                                "", "If-Modified-Since: " + plain.headers().get("Last-Modified"))
                        .status())
                .isEqualTo(304);
        Files.writeString(directory.resolve("page/a b+u.mjs"), "changed");
        assertThat(http.request("GET /a%20b+u.mjs", "", validator).text()).isEqualTo("changed");
    }

    @Test
    void aBodyPassesAtTheLimitAndIsNamedBeyondIt() throws Exception {
        start(false, false);
        String largest = OFFER + " ".repeat(256 * 1024 - OFFER.length());
        RawHttp.Answer refused = http.request("POST /offer", largest + " ");
        assertThat(refused.status()).isEqualTo(413);
        assertThat(refused.text()).contains("256 KiB");
        assertThat(http.request("POST /offer", largest).status()).isEqualTo(200);
        for (String body :
                List.of("", "[]", "{\"type\":\"answer\",\"sdp\":\"\"}", "{\"type\":\"offer\"}", "[".repeat(5000))) {
            assertThat(http.request("POST /offer", body).status()).isEqualTo(400);
        }
    }

    @Test
    void slowAndIdleConnectionsAreClosed() throws Exception {
        start(false, false, Duration.ofSeconds(2));
        try (RawHttp idle = new RawHttp(new Socket(InetAddress.getLoopbackAddress(), server.port()))) {
            http.send("POST /offer HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 10\r\n\r\n{");
            assertThat(http.read(false).text()).contains("within 2 s");
            assertThat(http.isClosedByServer()).isTrue();
            assertThat(idle.isClosedByServer()).isTrue();
        }
        assertThat(WebServer.REQUEST_TIMEOUT).hasSeconds(10);
    }

    @Test
    void healthNamesItsReasonsAndPlainHttpIsSentToHttps() throws Exception {
        start(true, false);
        problems.add("Camera head has no signal");
        RawHttp.Answer health = http.request("GET /healthz", "");
        assertThat(health.status()).isEqualTo(503);
        assertThat(health.text()).contains("Camera head has no signal");
        try (RawHttp plain = new RawHttp(new Socket(InetAddress.getLoopbackAddress(), server.port()))) {
            assertThat(plain.request("GET /info", "", operator).headers())
                    .containsEntry("Location", "https://127.0.0.1/");
        }
    }

    private String signIn(Role role) throws IOException {
        String cookie = http.request("POST /signin", "{\"code\":\"" + codes.code(role) + "\"}")
                .headers()
                .get("Set-Cookie");
        assertThat(cookie)
                .contains("; Secure", "; HttpOnly", "; SameSite=Strict")
                .doesNotContain(codes.code(role));
        return "Cookie: other=1; " + cookie.substring(0, cookie.indexOf(';'));
    }
}
