package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.server.webrtc.OfferRefusedException;
import dev.teleopd.server.webrtc.Signalling;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Json;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Maps requests to answers. It runs on the network's thread, and hands what may block to another. */
final class Routes implements RequestHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);
    static final String PAGE_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'";
    /** OpenCV.js builds functions from text and loads its WebAssembly from a data URL, so its workers may. */
    private static final String WORKER_POLICY =
            "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src data:";

    private static final String PRINT = "/print/";
    private static final String EPISODES = "/episodes";
    private static final Set<String> SIGN_IN_ASSETS =
            Set.of("/signin/main.js", "/signin/style.css", "/signin/icon.svg");

    private final Authenticator gate;
    private final Backend backend;
    private final StaticFiles builtIn = StaticFiles.builtIn();
    private final Optional<StaticFiles> custom;
    private final Executor files;
    private volatile @Nullable EpisodeRoutes episodes;

    Routes(Authenticator gate, Backend backend, Optional<Path> staticDirectory, Executor files) {
        this.gate = gate;
        this.backend = backend;
        this.custom = staticDirectory.map(StaticFiles::new);
        this.files = files;
    }

    @Override
    public boolean needsTls() {
        return true;
    }

    @Override
    public void show(EpisodeRoutes viewer) {
        episodes = viewer;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        try {
            return route(request).exceptionally(Routes::failure);
        } catch (HttpException | RuntimeException e) {
            return CompletableFuture.completedFuture(failure(e));
        }
    }

    private CompletableFuture<Response> route(Request request) throws HttpException {
        gate.checkOrigin(request);
        String path = request.path();
        if (path.equals("/healthz")) {
            request.require(HttpMethod.GET);
            return CompletableFuture.completedFuture(health());
        }
        if (path.equals("/signin") && request.method().equals(HttpMethod.POST)) {
            return CompletableFuture.completedFuture(gate.signIn(request));
        }
        if (path.equals("/signin") || SIGN_IN_ASSETS.contains(path)) {
            request.require(HttpMethod.GET);
            return file(builtIn, path.equals("/signin") ? "/signin/" : path, request.headers());
        }
        Optional<Role> role = gate.roleOf(request);
        if (role.isPresent()) {
            return signedIn(request, role.get());
        }
        if (request.isRead() && request.header("Accept").contains("text/html")) {
            return file(builtIn, "/signin/", EmptyHttpHeaders.INSTANCE)
                    .thenApply(page ->
                            page.withStatus(HttpResponseStatus.UNAUTHORIZED).with("Cache-Control", "no-store"));
        }
        throw new HttpException(
                HttpResponseStatus.UNAUTHORIZED, "Sign in at /signin, or send an access code as Authorization: Bearer");
    }

    private CompletableFuture<Response> signedIn(Request request, Role role) throws HttpException {
        EpisodeRoutes viewer = episodes;
        if (viewer != null && (request.path() + "/").startsWith(EPISODES + "/")) {
            return viewer.handle(request, EPISODES, role);
        }
        switch (request.path()) {
            case "/offer" -> {
                return offer(request, role);
            }
            case EPISODES, EPISODES + "/" ->
                throw new HttpException(
                        HttpResponseStatus.NOT_FOUND, "There are no episodes: start the daemon with --record DIR");
            case "/estop" -> {
                return emergencyStop(request, role);
            }
            case "/metrics" -> {
                request.require(HttpMethod.GET);
                return backend.metrics()
                        .get()
                        .thenApply(page -> Response.of(
                                HttpResponseStatus.OK, "text/plain; version=0.0.4; charset=utf-8", UTF_8.encode(page)));
            }
            case "/info" -> {
                request.require(HttpMethod.GET);
                return CompletableFuture.completedFuture(Response.json(
                        HttpResponseStatus.OK, backend.info().get().put("role", role.key())));
            }
            default -> {
                request.require(HttpMethod.GET);
                return request.path().startsWith(PRINT)
                        ? printout(request.path().substring(PRINT.length()))
                        : file(custom.orElse(builtIn), request.path(), request.headers());
            }
        }
    }

    private CompletableFuture<Response> offer(Request request, Role role) throws HttpException {
        request.require(HttpMethod.POST);
        Signalling.Wish wish = role != Role.OPERATOR
                ? Signalling.Wish.WATCH
                : request.json().path("watch").asBoolean() ? Signalling.Wish.DRIVE_OR_WATCH : Signalling.Wish.DRIVE;
        if (!request.field("type").equals("offer")) {
            throw new HttpException(HttpResponseStatus.BAD_REQUEST, "The type must be \"offer\"");
        }
        return backend.signalling().answer(request.field("sdp"), wish).thenApply(sdp -> {
            // A cookie or a bearer needs no sign-in, so this is the log's only trace of who came.
            LOG.info("Connecting as {} from {}", role.key(), request.peer().getHostAddress());
            return Response.json(
                    HttpResponseStatus.OK, Json.object().put("sdp", sdp).put("type", "answer"));
        });
    }

    private CompletableFuture<Response> emergencyStop(Request request, Role role) throws HttpException {
        boolean release = request.method().equals(HttpMethod.DELETE);
        if (!release) {
            request.require(HttpMethod.POST);
        } else if (role != Role.OPERATOR) {
            throw new HttpException(HttpResponseStatus.FORBIDDEN, "Only an operator can release the emergency stop");
        }
        return backend.emergencyStop()
                .apply(!release)
                .thenApply(answer -> Response.text(
                        switch (answer.outcome()) {
                            case DONE -> HttpResponseStatus.OK;
                            case OVERRULED -> HttpResponseStatus.CONFLICT;
                            case UNAVAILABLE -> HttpResponseStatus.SERVICE_UNAVAILABLE;
                        },
                        answer.text()));
    }

    private CompletableFuture<Response> printout(String name) {
        return CompletableFuture.supplyAsync(
                () -> backend.printouts()
                        .apply(name)
                        .map(pdf -> Response.of(HttpResponseStatus.OK, "application/pdf", pdf))
                        .orElseGet(() -> Response.text(
                                HttpResponseStatus.NOT_FOUND, "There is no such printout for this handle")),
                files);
    }

    private Response health() {
        List<String> problems = backend.problems().get();
        ObjectNode body = Json.object().put("healthy", problems.isEmpty());
        problems.forEach(body.putArray("problems")::add);
        return Response.json(problems.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE, body);
    }

    /** Another page gets no content policy: the original one is full of inline scripts. */
    private CompletableFuture<Response> file(StaticFiles from, String path, HttpHeaders headers) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        Response reply = from.serve(path, headers);
                        return from.equals(builtIn)
                                ? reply.with(
                                        "Content-Security-Policy",
                                        path.endsWith(".worker.js") ? WORKER_POLICY : PAGE_POLICY)
                                : reply;
                    } catch (HttpException e) {
                        return e.reply();
                    }
                },
                files);
    }

    static Response failure(Throwable thrown) {
        Throwable error =
                thrown instanceof CompletionException ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
        if (error instanceof HttpException refused) {
            return refused.reply();
        }
        if (error instanceof OfferRefusedException refusal) {
            return Response.text(
                    refusal.isDaemonsFault() ? HttpResponseStatus.SERVICE_UNAVAILABLE : HttpResponseStatus.BAD_REQUEST,
                    String.valueOf(refusal.getMessage()));
        }
        if (error instanceof Failure) {
            return Response.text(HttpResponseStatus.INTERNAL_SERVER_ERROR, String.valueOf(error.getMessage()));
        }
        if (error instanceof RejectedExecutionException) {
            return Response.text(HttpResponseStatus.SERVICE_UNAVAILABLE, "Too many files are being fetched. Try again");
        }
        LOG.error("A request failed", error);
        return Response.text(HttpResponseStatus.INTERNAL_SERVER_ERROR, "The request failed; the daemon's log says why");
    }
}
