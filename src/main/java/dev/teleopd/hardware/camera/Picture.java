package dev.teleopd.hardware.camera;

import java.nio.ByteBuffer;
import org.opencv.core.Mat;

/** What a source delivers. The source owns it, and it is valid until its next read. */
public sealed interface Picture {
    record Bgr(Mat pixels) implements Picture {}

    /** It is decoded only if someone looks, and then without a detour through BGR. */
    record Jpeg(ByteBuffer bytes) implements Picture {}
}
