package dev.teleopd.dataset.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Loader;

/** Loads FFmpeg, and turns its error codes into exceptions. */
public final class Ffmpeg {
    private static boolean loaded;

    private Ffmpeg() {}

    public static synchronized void load() {
        if (loaded) {
            return;
        }
        // JavaCPP would throw once the whole process outgrows a multiple of the heap, whoever uses that memory.
        System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
        try {
            Loader.load(avformat.class);
            avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        } catch (LinkageError e) {
            throw new Failure(
                    "cannot load FFmpeg: " + Text.reason(e)
                            + "; the home directory or java.io.tmpdir must be writable and allow execution",
                    e);
        }
        loaded = true;
    }

    static int check(int result, Path file) throws IOException {
        if (result >= 0) {
            return result;
        }
        byte[] reason = new byte[256];
        avutil.av_strerror(result, reason, reason.length);
        throw new IOException(file + ": " + new String(reason, UTF_8).trim());
    }

    /** Without the scheme, FFmpeg would take a colon in a name for one. */
    static String url(Path file) {
        return "file:" + file.toAbsolutePath();
    }
}
