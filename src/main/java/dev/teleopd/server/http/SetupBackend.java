package dev.teleopd.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.support.Json;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What the routes of the set-up wizard need. No method blocks, and each may throw {@link RequestRefusedException}. */
public interface SetupBackend {
    /** For a daemon that cannot give way to the wizard. */
    SetupBackend NONE = () -> {
        throw RequestRefusedException.conflict("This robot has no set-up here. For a USB arm, run: teleopd setup");
    };

    /** Asks the daemon to give way to the wizard, which happens soon after. */
    void open();

    default boolean isOpen() {
        return false;
    }

    /** All that the wizard's page shows. */
    default JsonNode state() {
        return Json.object().put("step", "closed");
    }

    /** The answer is empty, or holds a question that the user must confirm first. */
    default CompletableFuture<JsonNode> act(String action, JsonNode arguments) {
        throw RequestRefusedException.conflict("The set-up is not open");
    }

    /** The newest JPEG of a camera that the state lists. */
    default Optional<ByteBuffer> picture(int camera) {
        return Optional.empty();
    }
}
