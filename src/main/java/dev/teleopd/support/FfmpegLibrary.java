package dev.teleopd.support;

import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Loader;

/** Loads FFmpeg's codecs, which only those pay for who use them. */
public final class FfmpegLibrary {
    private FfmpegLibrary() {}

    /** {@code part} is a class of {@code org.bytedeco.ffmpeg.global}; what it needs is loaded with it. */
    public static synchronized void load(Class<?> part) {
        // JavaCPP would throw once the whole process outgrows a multiple of the heap, whoever uses that memory.
        System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
        try {
            Loader.load(part);
            avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        } catch (LinkageError e) {
            throw new Failure(
                    "cannot load FFmpeg: " + Text.reason(e)
                            + "; the home directory or java.io.tmpdir must be writable and allow execution",
                    e);
        }
    }
}
