package dev.teleopd.server.http;

import dev.teleopd.server.webrtc.OfferRefusedException;
import dev.teleopd.support.Failure;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.LoggerFactory;

/** What a {@link WebServer} answers with. */
interface RequestHandler {
    /** Runs on the network's thread. It may throw, at once or later. */
    CompletableFuture<Response> handle(Request request);

    /** With any failure as its answer. */
    default CompletableFuture<Response> answer(Request request) {
        return CompletableFuture.completedFuture(request)
                .thenCompose(this::handle)
                .exceptionally(RequestHandler::failure);
    }

    private static Response failure(Throwable thrown) {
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
        LoggerFactory.getLogger(RequestHandler.class).error("A request failed", error);
        return Response.text(HttpResponseStatus.INTERNAL_SERVER_ERROR, "The request failed; the daemon's log says why");
    }
}
