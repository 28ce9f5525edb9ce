package dev.teleopd.doctor;

import dev.teleopd.rtc.IceProbe;
import dev.teleopd.support.Failure;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.support.Text;
import java.util.Optional;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Loader;
import org.opencv.core.Core;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/** Loads each native library, which is the only sure test of what it needs. */
final class LibraryCheck {
    private LibraryCheck() {}

    static Optional<IceProbe> webRtc(Report report) {
        try {
            IceProbe probe = new IceProbe();
            report.ok("WebRTC", "loads");
            return Optional.of(probe);
        } catch (Failure e) {
            report.fail("WebRTC", String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    static boolean openCv(Report report) {
        return report.attempt("OpenCV", () -> {
            OpenCvLibrary.load();
            report.ok("OpenCV", Core.getVersionString() + " loads");
        });
    }

    static void ffmpeg(Report report) {
        try {
            Loader.load(avformat.class);
            Snappy.maxCompressedLength(1);
            report.ok("FFmpeg", avutil.av_version_info().getString() + " loads, and so does Snappy");
        } catch (LinkageError | SnappyError e) {
            report.fail(
                    "FFmpeg",
                    "recording cannot work (" + Text.reason(e)
                            + "); install the packages in config/native-libraries.txt, and let java.io.tmpdir allow execution");
        }
    }
}
