package dev.teleopd.learning.dataset.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.support.FfmpegLibrary;
import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;

/** Loads FFmpeg, and turns its error codes into exceptions. */
public final class Ffmpeg {

    private Ffmpeg() {}

    public static void load() {
        FfmpegLibrary.load(avformat.class);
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
