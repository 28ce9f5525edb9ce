package dev.teleopd.server.webrtc;

import dev.teleopd.support.Text;
import dev.teleopd.support.Threads;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where Linux allows it, as for root or a user with an rtprio limit, libwebrtc gives each encoder real-time priority. Control
 * and its watchdog would then get only the time that video leaves, so the encoders are made ordinary threads again.
 */
final class EncoderThreads {
    private static final Logger LOG = LoggerFactory.getLogger(EncoderThreads.class);
    /** Linux keeps 15 characters of a name. */
    private static final String NAME = "(VideoEncoderQue) ";
    /** Counted from the field after the name; see proc_pid_stat(5). */
    private static final int POLICY_FIELD = 38;

    private static final String SCHED_FIFO = "1";
    /** Each thread raises its own priority as it starts, and the first frames should not wait for us. */
    private static final long DELAY_MILLIS = 500;

    private EncoderThreads() {}

    static void demoteSoon() {
        Threads.create("encoder-priority", EncoderThreads::demoteAll).start();
    }

    private static void demoteAll() {
        try {
            Thread.sleep(DELAY_MILLIS);
            for (File thread :
                    Optional.ofNullable(new File("/proc/self/task").listFiles()).orElse(new File[0])) {
                if (isRealTimeEncoder(thread)) {
                    demote(thread);
                }
            }
        } catch (IOException e) {
            LOG.warn(
                    "Video has real-time priority, and can delay control: {}. Install util-linux, or run teleopd as a"
                            + " user who may not raise priorities",
                    Text.reason(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Java has no call for this. */
    private static void demote(File thread) throws IOException, InterruptedException {
        new ProcessBuilder("chrt", "--other", "--pid", "0", thread.getName())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        if (isRealTimeEncoder(thread)) {
            throw new IOException("chrt did not change it");
        }
    }

    private static boolean isRealTimeEncoder(File thread) {
        try {
            String stat = Files.readString(thread.toPath().resolve("stat"), StandardCharsets.ISO_8859_1);
            int name = stat.indexOf(NAME);
            return name >= 0
                    && SCHED_FIFO.equals(stat.substring(name + NAME.length()).split(" ", -1)[POLICY_FIELD]);
        } catch (IOException threadHasEnded) {
            return false;
        }
    }
}
