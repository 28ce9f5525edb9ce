package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that is refused, with the reason as the answer's text. */
sealed class HttpException extends RuntimeException permits RequestRefusedException {
    private static final long serialVersionUID = 1;

    private final int status;

    HttpException(HttpResponseStatus status, String reason) {
        super(reason, null, false, false);
        this.status = status.code();
    }

    Response reply() {
        return Response.text(HttpResponseStatus.valueOf(status), String.valueOf(getMessage()));
    }
}
