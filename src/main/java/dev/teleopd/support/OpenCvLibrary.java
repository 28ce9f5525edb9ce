package dev.teleopd.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.opencv.core.Core;

/**
 * Loads OpenCV's native library from the jar. OpenCV's own loader keeps its 65 MB copy until a clean exit, so every
 * killed process would leave one behind; this one unlinks the copy as soon as it is mapped.
 */
public final class OpenCvLibrary {
    private static boolean loaded;

    private OpenCvLibrary() {}

    public static synchronized void load() {
        if (loaded) {
            return;
        }
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        String name = System.mapLibraryName(Core.NATIVE_LIBRARY_NAME);
        String folder =
                (system.startsWith("Mac") ? "osx/" : "linux/") + (processor.equals("aarch64") ? "ARMv8/" : "x86_64/");
        try (InputStream library = Core.class.getResourceAsStream("/nu/pattern/opencv/" + folder + name)) {
            if (library == null) {
                throw new Failure(
                        "this jar has no OpenCV for " + system + " on " + processor + "; build it on this machine");
            }
            Path copy = Files.createTempFile("teleopd-", name);
            try (OutputStream out = Files.newOutputStream(copy)) {
                library.transferTo(out);
                System.load(copy.toString());
            } finally {
                Files.delete(copy);
            }
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new Failure(
                    "cannot load OpenCV: " + Text.reason(e)
                            + "; java.io.tmpdir must be a writable directory that allows execution",
                    e);
        }
        // Each camera has a thread of its own; OpenCV's pool would only add spinning to that.
        Core.setNumThreads(1);
        loaded = true;
    }
}
