package dev.teleopd.web;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.support.BadMessage;
import dev.teleopd.support.Json;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.InetAddress;

/** A whole request, copied out of Netty's buffers so that any thread may keep it. */
record Request(HttpMethod method, String path, HttpHeaders headers, String body, InetAddress peer) {
    /** Empty if absent. */
    String header(String name) {
        return headers.get(name, "");
    }

    boolean isRead() {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    void require(HttpMethod wanted) throws HttpError {
        if (wanted.equals(HttpMethod.GET) ? !isRead() : !method.equals(wanted)) {
            throw new HttpError(HttpResponseStatus.METHOD_NOT_ALLOWED, "Use " + wanted + " here");
        }
    }

    /** A text field of the JSON object in the body. */
    String field(String name) throws HttpError {
        try {
            JsonNode value = Json.parse(body.replace("\uFEFF", "")).path(name);
            if (!value.isTextual()) {
                throw new BadMessage("it must be a JSON object with the text \"" + name + "\"");
            }
            return value.textValue();
        } catch (BadMessage e) {
            throw new HttpError(HttpResponseStatus.BAD_REQUEST, "The body is refused: " + e.reason());
        }
    }
}
