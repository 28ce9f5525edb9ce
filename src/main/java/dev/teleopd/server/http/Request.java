package dev.teleopd.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.support.BadMessageException;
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

    /** Whether it says that it came through a proxy. Only for choosing advice, since anyone can say so. */
    boolean isForwarded() {
        return headers.contains("X-Forwarded-For") || headers.contains("X-Forwarded-Proto");
    }

    boolean isRead() {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    /** A part of the path between slashes, counted from 1. */
    String segment(int number) {
        return path.split("/", -1)[number];
    }

    /** The same request for what follows a prefix of its path. */
    Request below(String prefix) {
        return new Request(method, path.substring(prefix.length()), headers, body, peer);
    }

    JsonNode json() {
        try {
            return Json.parse(body.replace("\uFEFF", ""));
        } catch (BadMessageException e) {
            throw new HttpException(HttpResponseStatus.BAD_REQUEST, "The body is refused: " + e.reason());
        }
    }

    /** A text field of the JSON object in the body. */
    String field(String name) {
        JsonNode value = json().path(name);
        if (!value.isTextual()) {
            throw new HttpException(
                    HttpResponseStatus.BAD_REQUEST, "The body must be a JSON object with the text \"" + name + "\"");
        }
        return value.textValue();
    }
}
