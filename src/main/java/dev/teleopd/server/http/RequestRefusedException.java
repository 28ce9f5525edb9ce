package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** How a {@link Backend} refuses a request, in words for the operator. */
public final class RequestRefusedException extends HttpException {
    private static final long serialVersionUID = 1;

    private RequestRefusedException(HttpResponseStatus status, String reason) {
        super(status, reason);
    }

    /** It does not fit the present state. */
    public static RequestRefusedException conflict(String reason) {
        return new RequestRefusedException(HttpResponseStatus.CONFLICT, reason);
    }

    /** The same request may work later. */
    public static RequestRefusedException unavailable(String reason) {
        return new RequestRefusedException(HttpResponseStatus.SERVICE_UNAVAILABLE, reason);
    }
}
