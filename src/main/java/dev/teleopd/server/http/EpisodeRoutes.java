package dev.teleopd.server.http;

import static dev.teleopd.server.http.Route.VIEWER;
import static io.netty.handler.codec.http.HttpMethod.DELETE;
import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static io.netty.handler.codec.http.HttpMethod.PUT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.support.Text;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The page of episodes, and what it asks for. All of it reads files, so all of it runs on one worker. */
final class EpisodeRoutes {
    private static final String EPISODE = "/api/\\d{1,9}-\\w+";
    private static final Route.Access OPERATOR = Route.operatorTo("change episodes");
    private static final int MAX_SUBTASKS = 200;
    private static final int MAX_SUBTASK_CHARS = 500;

    private final DatasetAccess access;
    private final Executor worker;
    private final StaticFiles page = StaticFiles.builtIn();
    private final DatasetEditJob job;

    final List<Route<Response>> table = List.of(
            new Route<>(GET, "/api/list", VIEWER, this::list),
            new Route<>(GET, "/api/job", VIEWER, this::jobStatus),
            new Route<>(POST, "/api/undo", OPERATOR, this::undoDelete),
            new Route<>(GET, EPISODE, VIEWER, this::detail),
            new Route<>(DELETE, EPISODE, OPERATOR, this::delete),
            new Route<>(PUT, EPISODE + "/subtasks", OPERATOR, this::setSubtasks),
            new Route<>(GET, EPISODE + "/video/\\d{1,3}", VIEWER, this::video),
            new Route<>(GET, ".*", VIEWER, this::pageFile));

    EpisodeRoutes(DatasetAccess access, Executor worker) {
        this.access = access;
        this.worker = worker;
        this.job = new DatasetEditJob(access);
    }

    /** The request's path begins with {@code base}. */
    CompletableFuture<Response> handle(Request request, String base, Role role) {
        if (request.path().equals(base)) {
            return CompletableFuture.completedFuture(
                    Response.text(HttpResponseStatus.FOUND, "").with("Location", base + "/"));
        }
        return CompletableFuture.supplyAsync(() -> route(request.below(base), role), worker);
    }

    private Response route(Request request, Role role) {
        Route<Response> route = Route.find(table, request);
        if (!route.accepts(request)) {
            // Another method would not help a viewer who wants a change, nor anyone whose episode is gone.
            (request.isRead() ? VIEWER : OPERATOR).check(role);
            if (route.path().startsWith(EPISODE)) {
                episode(access.dataset(), request);
            }
        }
        return route.answer(request, role);
    }

    private Response list(Request request, Role role) {
        return Response.json(HttpResponseStatus.OK, EpisodeJson.list(access.dataset(), role));
    }

    private Response jobStatus(Request request, Role role) {
        return Response.json(HttpResponseStatus.OK, job.status());
    }

    private Response undoDelete(Request request, Role role) {
        return job.start(DatasetEditor::undoDelete);
    }

    private Response detail(Request request, Role role) {
        Dataset dataset = access.dataset();
        return Response.of(
                HttpResponseStatus.OK,
                "application/octet-stream",
                EpisodeJson.detail(dataset, episode(dataset, request)));
    }

    private Response delete(Request request, Role role) {
        Episode episode = episode(access.dataset(), request);
        return job.start((editor, progress) -> editor.delete(List.of(episode), true, progress));
    }

    private Response setSubtasks(Request request, Role role) {
        Episode episode = episode(access.dataset(), request);
        List<Subtask> subtasks = subtasks(request.json(), episode);
        return job.start((editor, progress) -> editor.setSubtasks(episode, subtasks));
    }

    private Response video(Request request, Role role) {
        Dataset dataset = access.dataset();
        Episode.Clip clip = episode(dataset, request).clips().values().stream()
                .skip(Integer.parseInt(request.segment(4)))
                .findFirst()
                .orElseThrow(() -> new HttpException(HttpResponseStatus.NOT_FOUND, "There is no such camera"));
        try {
            return ByteRanges.serve(dataset.file(clip), "video/mp4", request.header("Range"));
        } catch (IOException e) {
            throw new HttpException(HttpResponseStatus.NOT_FOUND, "The video cannot be read: " + Text.reason(e));
        }
    }

    private Response pageFile(Request request, Role role) {
        return page.serve("/viewer" + request.path(), request.headers())
                .with("Content-Security-Policy", Routes.PAGE_POLICY);
    }

    private static Episode episode(Dataset dataset, Request request) {
        return dataset.episodes().stream()
                .filter(candidate -> EpisodeJson.id(candidate).equals(request.segment(2)))
                .findFirst()
                .orElseThrow(() -> new HttpException(
                        HttpResponseStatus.NOT_FOUND, "That episode was deleted or has a new number"));
    }

    private static List<Subtask> subtasks(JsonNode body, Episode episode) {
        boolean valid = body.isArray()
                && body.size() <= MAX_SUBTASKS
                && body.valueStream()
                        .allMatch(step -> step.path("text").isTextual()
                                && !step.path("text").asText().isBlank()
                                && step.path("text").asText().length() <= MAX_SUBTASK_CHARS
                                && step.path("start").isInt()
                                && step.path("start").asInt() >= 0
                                && step.path("start").asInt() < episode.length());
        if (!valid) {
            throw new HttpException(
                    HttpResponseStatus.BAD_REQUEST,
                    "The body must list up to " + MAX_SUBTASKS + " steps, each with a text of up to "
                            + MAX_SUBTASK_CHARS + " characters and a start within the episode");
        }
        return body.valueStream()
                .map(step -> new Subtask(
                        step.path("text").asText().strip(), step.path("start").asInt()))
                .toList();
    }
}
