package dev.teleopd.hardware.camera;

import dev.teleopd.support.LoopPacer;
import java.io.IOException;

/** An open camera. Its capture thread alone reads and closes it. */
public interface FrameSource extends AutoCloseable {

    /** Waits for the next picture. */
    Picture read() throws IOException, InterruptedException;

    @Override
    void close();

    /** For sources that make their own pictures, and must not make them faster than a camera would. */
    static void await(LoopPacer pacer) throws InterruptedException {
        if (!pacer.await()) {
            throw new InterruptedException();
        }
    }
}
