package dev.teleopd.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.teleopd.learning.dataset.edit.DatasetAccess;
import dev.teleopd.learning.dataset.edit.DatasetEditor;
import dev.teleopd.learning.dataset.read.ProgressListener;
import dev.teleopd.learning.dataset.storage.JsonFiles;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Threads;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One change to a dataset at a time, on a thread of its own: a deletion can take longer than a request may. */
final class DatasetEditJob {
    private static final Logger LOG = LoggerFactory.getLogger(DatasetEditJob.class);

    private record Status(boolean running, int done, int total, String problem) {}

    private final DatasetAccess access;
    private volatile Status status = new Status(false, 0, 0, "");

    DatasetEditJob(DatasetAccess access) {
        this.access = access;
    }

    synchronized Response start(BiConsumer<DatasetEditor, ProgressListener> change) {
        if (status.running()) {
            throw new HttpException(
                    HttpResponseStatus.CONFLICT, "Another change is under way. Try again when it is done");
        }
        status = new Status(true, 0, 0, "");
        Threads.create("dataset-edit", () -> run(change)).start();
        return Response.json(HttpResponseStatus.ACCEPTED, status());
    }

    JsonNode status() {
        return JsonFiles.tree(status);
    }

    private void run(BiConsumer<DatasetEditor, ProgressListener> change) {
        String problem = "The change failed; the log says why";
        try {
            access.edit(editor -> change.accept(editor, (done, total) -> status = new Status(true, done, total, "")));
            problem = "";
        } catch (Failure e) {
            problem = String.valueOf(e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("A change to the dataset failed", e);
        } finally {
            status = new Status(false, 0, 0, problem);
        }
    }
}
