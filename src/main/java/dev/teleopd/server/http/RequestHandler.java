package dev.teleopd.server.http;

import java.util.concurrent.CompletableFuture;

/** What a {@link WebServer} answers with. */
interface RequestHandler {
    /** Runs on the network's thread. Never completes exceptionally. */
    CompletableFuture<Response> handle(Request request);
}
