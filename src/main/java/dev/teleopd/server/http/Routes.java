package dev.teleopd.server.http;

import static dev.teleopd.server.http.Route.ANYONE;
import static dev.teleopd.server.http.Route.ANY_METHOD;
import static dev.teleopd.server.http.Route.VIEWER;
import static dev.teleopd.server.http.Route.operatorTo;
import static io.netty.handler.codec.http.HttpMethod.DELETE;
import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.server.webrtc.Signalling;
import dev.teleopd.support.Json;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon's table of routes. It runs on the network's thread, and hands what may block to another. */
final class Routes implements RequestHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);
    static final String PAGE_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'";
    /** OpenCV.js builds functions from text and loads its WebAssembly from a data URL, so its workers may. */
    private static final String WORKER_POLICY =
            "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src data:";

    private static final Route.Access SET_UP = operatorTo("set the robot up");

    private final Authenticator authenticator;
    private final Backend backend;
    private final StaticFiles builtIn = StaticFiles.builtIn();
    private final Optional<StaticFiles> custom;
    private final Executor files;
    private final Supplier<Optional<EpisodeRoutes>> episodes;

    final List<Route<CompletableFuture<Response>>> table = List.of(
            new Route<>(GET, "/healthz", ANYONE, this::health),
            new Route<>(GET, "/signin", ANYONE, (request, role) -> file(builtIn, "/signin/", request.headers())),
            new Route<>(POST, "/signin", ANYONE, this::signIn),
            new Route<>(GET, "/signin/(main[.]js|style[.]css|icon[.]svg)", ANYONE, this::builtInFile),
            new Route<>(POST, "/offer", VIEWER, this::offer),
            new Route<>(POST, "/estop", VIEWER, this::emergencyStop),
            new Route<>(DELETE, "/estop", operatorTo("release the emergency stop"), this::emergencyStop),
            new Route<>(GET, "/info", VIEWER, this::info),
            new Route<>(GET, "/metrics", VIEWER, this::metrics),
            new Route<>(GET, "/print/.*", VIEWER, this::printout),
            new Route<>(POST, "/setup/open", SET_UP, this::openSetup),
            new Route<>(GET, "/setup/state", SET_UP, this::setupState),
            new Route<>(POST, "/setup/actions/[a-z-]+", SET_UP, this::setupAction),
            new Route<>(GET, "/setup/cameras/[0-9]{1,3}", SET_UP, this::setupPicture),
            new Route<>(ANY_METHOD, "/episodes(/.*)?", VIEWER, this::episodes),
            new Route<>(GET, ".*", VIEWER, this::pageFile));

    Routes(
            Authenticator authenticator,
            Backend backend,
            Optional<Path> staticDirectory,
            Executor files,
            Supplier<Optional<EpisodeRoutes>> episodes) {
        this.authenticator = authenticator;
        this.backend = backend;
        this.custom = staticDirectory.map(StaticFiles::new);
        this.files = files;
        this.episodes = episodes;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        authenticator.checkOrigin(request);
        Route<CompletableFuture<Response>> route = Route.find(table, request);
        Optional<Role> role = route.access().equals(ANYONE) ? Optional.of(Role.VIEWER) : authenticator.roleOf(request);
        if (role.isPresent()) {
            return route.answer(request, role.get());
        }
        if (request.isRead() && request.header("Accept").contains("text/html")) {
            return file(builtIn, "/signin/", EmptyHttpHeaders.INSTANCE)
                    .thenApply(page ->
                            page.withStatus(HttpResponseStatus.UNAUTHORIZED).with("Cache-Control", "no-store"));
        }
        throw new HttpException(
                HttpResponseStatus.UNAUTHORIZED, "Sign in at /signin, or send an access code as Authorization: Bearer");
    }

    private CompletableFuture<Response> signIn(Request request, Role role) {
        return completedFuture(authenticator.signIn(request));
    }

    private CompletableFuture<Response> info(Request request, Role role) {
        return completedFuture(
                Response.json(HttpResponseStatus.OK, backend.info().get().put("role", role.key())));
    }

    private CompletableFuture<Response> metrics(Request request, Role role) {
        return backend.metrics()
                .get()
                .thenApply(page -> Response.of(
                        HttpResponseStatus.OK, "text/plain; version=0.0.4; charset=utf-8", UTF_8.encode(page)));
    }

    /** While nothing is recorded, a page of the integrator's own may have files below this path. */
    private CompletableFuture<Response> episodes(Request request, Role role) {
        Optional<EpisodeRoutes> viewer = episodes.get();
        if (viewer.isPresent()) {
            return viewer.get().handle(request, "/episodes", role);
        }
        if (request.path().matches("/episodes/?")) {
            throw new HttpException(
                    HttpResponseStatus.NOT_FOUND, "There are no episodes: start the daemon with --record DIR");
        }
        return table.get(table.size() - 1).answer(request, role);
    }

    private CompletableFuture<Response> offer(Request request, Role role) {
        Signalling.SeatPreference preference = role != Role.OPERATOR
                ? Signalling.SeatPreference.WATCH
                : request.json().path("watch").asBoolean()
                        ? Signalling.SeatPreference.DRIVE_OR_WATCH
                        : Signalling.SeatPreference.DRIVE;
        if (!request.field("type").equals("offer")) {
            throw new HttpException(HttpResponseStatus.BAD_REQUEST, "The type must be \"offer\"");
        }
        return backend.signalling().answer(request.field("sdp"), preference).thenApply(sdp -> {
            // A cookie or a bearer needs no sign-in, so this is the log's only trace of who came.
            LOG.info("Connecting as {} from {}", role.key(), request.peer().getHostAddress());
            return Response.json(
                    HttpResponseStatus.OK, Json.object().put("sdp", sdp).put("type", "answer"));
        });
    }

    private CompletableFuture<Response> emergencyStop(Request request, Role role) {
        return backend.emergencyStop()
                .apply(request.method().equals(POST))
                .thenApply(answer -> Response.text(
                        switch (answer.outcome()) {
                            case DONE -> HttpResponseStatus.OK;
                            case OVERRULED -> HttpResponseStatus.CONFLICT;
                            case UNAVAILABLE -> HttpResponseStatus.SERVICE_UNAVAILABLE;
                        },
                        answer.text()));
    }

    private CompletableFuture<Response> printout(Request request, Role role) {
        String name = request.below("/print/").path();
        return supplyAsync(() -> backend.printouts().apply(name), files)
                .thenApply(pdf -> pdf.map(bytes -> Response.of(HttpResponseStatus.OK, "application/pdf", bytes))
                        .orElseGet(() -> Response.text(
                                HttpResponseStatus.NOT_FOUND, "There is no such printout for this handle")));
    }

    private CompletableFuture<Response> openSetup(Request request, Role role) {
        backend.setup().open();
        return completedFuture(Response.text(HttpResponseStatus.ACCEPTED, "The set-up opens at /setup/"));
    }

    private CompletableFuture<Response> setupState(Request request, Role role) {
        return completedFuture(
                Response.json(HttpResponseStatus.OK, backend.setup().state()));
    }

    private CompletableFuture<Response> setupAction(Request request, Role role) {
        return backend.setup()
                .act(request.segment(3), request.json())
                .thenApply(answer -> Response.json(HttpResponseStatus.OK, answer));
    }

    private CompletableFuture<Response> setupPicture(Request request, Role role) {
        return completedFuture(backend.setup()
                .picture(Integer.parseInt(request.segment(3)))
                .map(jpeg -> Response.of(HttpResponseStatus.OK, "image/jpeg", jpeg))
                .orElseGet(() -> Response.text(HttpResponseStatus.NOT_FOUND, "This camera has no picture")));
    }

    private CompletableFuture<Response> health(Request request, Role role) {
        List<String> problems = backend.problems().get();
        ObjectNode body = Json.object().put("healthy", problems.isEmpty());
        problems.forEach(body.putArray("problems")::add);
        return completedFuture(Response.json(
                problems.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE, body));
    }

    private CompletableFuture<Response> builtInFile(Request request, Role role) {
        return file(builtIn, request.path(), request.headers());
    }

    private CompletableFuture<Response> pageFile(Request request, Role role) {
        if (backend.setup().isOpen() && request.path().matches("/|/setup")) {
            return completedFuture(Response.text(HttpResponseStatus.SEE_OTHER, "The robot is being set up")
                    .with("Location", "/setup/"));
        }
        return file(custom.orElse(builtIn), request.path(), request.headers());
    }

    /** Another page gets no content policy: the original one is full of inline scripts. */
    private CompletableFuture<Response> file(StaticFiles from, String path, HttpHeaders headers) {
        String policy = path.endsWith(".worker.js") ? WORKER_POLICY : PAGE_POLICY;
        return supplyAsync(() -> from.serve(path, headers), files)
                .thenApply(reply -> from.equals(builtIn) ? reply.with("Content-Security-Policy", policy) : reply);
    }
}
