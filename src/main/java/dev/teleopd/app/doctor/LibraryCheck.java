package dev.teleopd.app.doctor;

import dev.teleopd.learning.dataset.video.Ffmpeg;
import dev.teleopd.server.webrtc.IceProbe;
import dev.teleopd.support.DoctorReport;
import dev.teleopd.support.Failure;
import dev.teleopd.support.OpenCvLibrary;
import java.util.Optional;
import org.bytedeco.ffmpeg.global.avutil;
import org.opencv.core.Core;

/** Loads each native library, which is the only sure test of what it needs. */
final class LibraryCheck {
    private LibraryCheck() {}

    static Optional<IceProbe> webRtc(DoctorReport report) {
        try {
            IceProbe probe = new IceProbe();
            report.ok("WebRTC", "loads");
            return Optional.of(probe);
        } catch (Failure e) {
            report.fail("WebRTC", String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    static boolean openCv(DoctorReport report) {
        return report.attempt("OpenCV", () -> {
            OpenCvLibrary.load();
            report.ok("OpenCV", Core.getVersionString() + " loads");
        });
    }

    static void ffmpeg(DoctorReport report) {
        report.attempt("FFmpeg", () -> {
            Ffmpeg.load();
            report.ok("FFmpeg", avutil.av_version_info().getString() + " loads");
        });
    }
}
