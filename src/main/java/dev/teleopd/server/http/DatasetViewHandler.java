package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The site of {@code dataset view}. A secret in every path keeps out the machine's other users and other sites' pages,
 * with no certificate to accept and no cookie.
 */
record DatasetViewHandler(String base, Supplier<Optional<EpisodeRoutes>> episodes) implements RequestHandler {
    @Override
    public CompletableFuture<Response> handle(Request request) {
        Optional<EpisodeRoutes> viewer = episodes.get();
        int end = request.path().indexOf('/', 1);
        String given = end < 0 ? request.path() : request.path().substring(0, end);
        if (viewer.isEmpty() || !MessageDigest.isEqual(given.getBytes(UTF_8), base.getBytes(UTF_8))) {
            throw new HttpException(
                    HttpResponseStatus.NOT_FOUND, "Open the whole address that teleopd dataset view has printed");
        }
        return viewer.get().handle(request, base, Role.OPERATOR);
    }
}
