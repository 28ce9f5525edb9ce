package dev.teleopd.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.format.Episode;
import dev.teleopd.learning.dataset.format.Subtask;
import dev.teleopd.learning.dataset.read.Dataset;
import dev.teleopd.support.Text;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page of episodes, and what it asks for. All of it reads files, so all of it runs on one worker. */
final class EpisodeRoutes {
    private static final Pattern EPISODE = Pattern.compile("/api/(\\d{1,9}-\\w+)(/subtasks|/video/(\\d{1,3}))?");
    private static final int MAX_SUBTASKS = 200;
    private static final int MAX_SUBTASK_CHARS = 500;

    private final DatasetAccess access;
    private final Executor worker;
    private final StaticFiles page = StaticFiles.builtIn();
    private final DatasetEditJob job;

    EpisodeRoutes(DatasetAccess access, Executor worker) {
        this.access = access;
        this.worker = worker;
        this.job = new DatasetEditJob(access);
    }

    /** The request's path begins with {@code base}. */
    CompletableFuture<Response> handle(Request request, String base, Role role) {
        String path = request.path().substring(base.length());
        Supplier<Response> answer = () -> {
            try {
                return path.isEmpty()
                        ? Response.text(HttpResponseStatus.FOUND, "").with("Location", base + "/")
                        : route(request, path, role);
            } catch (HttpException e) {
                return e.reply();
            }
        };
        try {
            return CompletableFuture.supplyAsync(answer, worker).exceptionally(Routes::failure);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.completedFuture(Routes.failure(e));
        }
    }

    private Response route(Request request, String path, Role role) throws HttpException {
        if (!request.isRead() && role != Role.OPERATOR) {
            throw new HttpException(HttpResponseStatus.FORBIDDEN, "Only an operator can change episodes");
        }
        Matcher named = EPISODE.matcher(path);
        if (named.matches()) {
            return episode(request, named);
        }
        if (path.equals("/api/undo")) {
            request.require(HttpMethod.POST);
            return job.start(DatasetEditor::undoDelete);
        }
        request.require(HttpMethod.GET);
        return switch (path) {
            case "/api/list" -> Response.json(HttpResponseStatus.OK, EpisodeJson.list(access.dataset(), role));
            case "/api/job" -> Response.json(HttpResponseStatus.OK, job.status());
            default ->
                page.serve("/viewer" + path, request.headers()).with("Content-Security-Policy", Routes.PAGE_POLICY);
        };
    }

    private Response episode(Request request, Matcher named) throws HttpException {
        Dataset dataset = access.dataset();
        Episode episode = dataset.episodes().stream()
                .filter(candidate -> EpisodeJson.id(candidate).equals(named.group(1)))
                .findFirst()
                .orElseThrow(() -> new HttpException(
                        HttpResponseStatus.NOT_FOUND, "That episode was deleted or has a new number"));
        if (named.group(3) != null) {
            request.require(HttpMethod.GET);
            return video(dataset, episode, Integer.parseInt(named.group(3)), request.header("Range"));
        }
        if (named.group(2) != null) {
            request.require(HttpMethod.PUT);
            List<Subtask> subtasks = subtasks(request.json(), episode);
            return job.start((editor, progress) -> editor.setSubtasks(episode, subtasks));
        }
        if (request.method().equals(HttpMethod.DELETE)) {
            return job.start((editor, progress) -> editor.delete(List.of(episode), true, progress));
        }
        request.require(HttpMethod.GET);
        return Response.of(HttpResponseStatus.OK, "application/octet-stream", EpisodeJson.detail(dataset, episode));
    }

    private static Response video(Dataset dataset, Episode episode, int camera, String range) throws HttpException {
        Episode.Clip clip = episode.clips().values().stream()
                .skip(camera)
                .findFirst()
                .orElseThrow(() -> new HttpException(HttpResponseStatus.NOT_FOUND, "There is no such camera"));
        try {
            return ByteRanges.serve(dataset.file(clip), "video/mp4", range);
        } catch (IOException e) {
            throw new HttpException(HttpResponseStatus.NOT_FOUND, "The video cannot be read: " + Text.reason(e));
        }
    }

    private static List<Subtask> subtasks(JsonNode body, Episode episode) throws HttpException {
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
