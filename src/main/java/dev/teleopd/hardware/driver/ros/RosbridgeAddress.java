package dev.teleopd.hardware.driver.ros;

import java.net.URI;

/** Where rosbridge listens. It is no {@link URI}, which knows no host with an underscore, as containers often have. */
public record RosbridgeAddress(String host, int port, String path) {
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
