package dev.teleopd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;

/** An answer, with the headers that every answer has. */
record Response(HttpResponseStatus status, HttpHeaders headers, ByteBuffer body) {
    static Response of(HttpResponseStatus status, String type, ByteBuffer body) {
        HttpHeaders headers = new DefaultHttpHeaders()
                .set("Content-Type", type)
                .set("Cache-Control", "no-store")
                .set("Cross-Origin-Opener-Policy", "same-origin")
                .set("Cross-Origin-Embedder-Policy", "require-corp")
                .set("Cross-Origin-Resource-Policy", "same-origin")
                .set("Referrer-Policy", "same-origin")
                .set("X-Content-Type-Options", "nosniff")
                .set("X-Frame-Options", "DENY");
        return new Response(status, headers, body).withStatus(status);
    }

    static Response text(HttpResponseStatus status, String text) {
        return of(status, "text/plain; charset=utf-8", UTF_8.encode(text + "\n"));
    }

    static Response json(HttpResponseStatus status, JsonNode json) {
        return of(status, "application/json", UTF_8.encode(json.toString()));
    }

    Response with(String header, String value) {
        headers.set(header, value);
        return this;
    }

    Response withStatus(HttpResponseStatus other) {
        if (other.equals(HttpResponseStatus.UNAUTHORIZED)) {
            headers.set("WWW-Authenticate", "Bearer realm=\"teleopd\"");
        }
        return new Response(other, headers, body);
    }

    /** All but the body. */
    HttpResponse start() {
        HttpResponse response = new DefaultHttpResponse(HttpVersion.HTTP_1_1, status, headers.copy());
        HttpUtil.setContentLength(response, body.remaining());
        return response;
    }
}
