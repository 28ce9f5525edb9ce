package dev.teleopd.learning.dataset.video;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The codecs that teleopd records in. */
public enum VideoCodec {
    H264,
    AV1;

    /** As {@code info.json} names it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<VideoCodec> of(String key) {
        return Arrays.stream(values()).filter(codec -> codec.key().equals(key)).findFirst();
    }
}
