package dev.teleopd.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.server.webrtc.Signalling;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What the routes need from the rest of the daemon. Only {@code printouts} may block.
 *
 * @param emergencyStop latches with true, and releases with false
 * @param problems why the daemon is not healthy; empty if it is
 * @param printouts the PDF of a file name, if there is one
 * @param metrics the page for Prometheus
 * @param info what the page must know before it connects; a new object each time
 */
public record Backend(
        Signalling signalling,
        Function<Boolean, CompletableFuture<StopAnswer>> emergencyStop,
        Supplier<List<String>> problems,
        Supplier<CompletableFuture<String>> metrics,
        Supplier<ObjectNode> info,
        Function<String, Optional<ByteBuffer>> printouts,
        SetupBackend setup) {}
