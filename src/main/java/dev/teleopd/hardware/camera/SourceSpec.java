package dev.teleopd.hardware.camera;

import dev.teleopd.hardware.driver.ros.RosbridgeAddress;
import dev.teleopd.support.Secrets;
import java.net.URI;
import java.nio.file.Path;

/** Where a camera's pictures come from. */
public sealed interface SourceSpec {
    /** A V4L2 device, by its index or by its path. */
    record Device(String indexOrPath) implements SourceSpec {}

    /** An MJPEG stream. {@link URI} tells neither the host nor the user if the host has an underscore. */
    record Http(URI address) implements SourceSpec {
        @Override
        public String toString() {
            return Secrets.hideInValue(address.toString());
        }
    }

    /** A picture, or an MJPEG file that is played in a loop. */
    record Recording(Path file) implements SourceSpec {}

    /** A topic of raw or compressed images. */
    record Ros(RosbridgeAddress address, String topic) implements SourceSpec {}

    /** Pictures that the daemon makes or is handed. */
    enum Internal implements SourceSpec {
        MOCK,
        SIM,
        FEED
    }
}
