package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One line of a table of routes.
 *
 * @param method {@code GET} includes {@code HEAD}
 * @param path a regular expression for the whole path
 */
record Route<T>(HttpMethod method, String path, Access access, Handler<T> handler) {
    static final HttpMethod ANY_METHOD = new HttpMethod("*");
    static final Access ANYONE = new Access(Optional.empty(), "");
    static final Access VIEWER = new Access(Optional.of(Role.VIEWER), "");

    /** The least role that a route needs, if any, and what a lesser one is told. */
    record Access(Optional<Role> role, String refusal) {
        void check(Role given) {
            if (given != Role.OPERATOR && role.equals(Optional.of(Role.OPERATOR))) {
                throw new HttpException(HttpResponseStatus.FORBIDDEN, refusal);
            }
        }
    }

    /** A route that is open to anyone does not look at the code, and takes everyone for a viewer. */
    interface Handler<T> {
        T handle(Request request, Role role);
    }

    static Access operatorTo(String action) {
        return new Access(Optional.of(Role.OPERATOR), "Only an operator can " + action);
    }

    /**
     * The first line whose path matches, or a later one with that same path and the request's method. A table ends with
     * a line for every path.
     */
    static <T> Route<T> find(List<Route<T>> table, Request request) {
        Route<T> first = table.stream()
                .filter(route -> Pattern.compile(route.path, Pattern.DOTALL)
                        .matcher(request.path())
                        .matches())
                .findFirst()
                .orElseThrow();
        return table.stream()
                .filter(route -> route.path.equals(first.path) && route.accepts(request))
                .findFirst()
                .orElse(first);
    }

    boolean accepts(Request request) {
        return method.equals(ANY_METHOD)
                || (method.equals(HttpMethod.GET) ? request.isRead() : method.equals(request.method()));
    }

    T answer(Request request, Role role) {
        if (!accepts(request)) {
            throw new HttpException(HttpResponseStatus.METHOD_NOT_ALLOWED, "Use " + method + " here");
        }
        access.check(role);
        return handler.handle(request, role);
    }
}
