package dev.teleopd.config;

import dev.teleopd.camera.CameraSettings;
import dev.teleopd.profile.RobotProfile;
import dev.teleopd.rtc.IceSettings;
import dev.teleopd.tracking.HandleShape;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Everything that the daemon runs on, validated. */
public record Settings(
        Server server,
        IceSettings ice,
        DriverSpec driver,
        RobotProfile profile,
        HandleShape handle,
        List<CameraSettings> cameras) {
    /** The listener and who may use it; {@code names} are in lower case. */
    public record Server(
            InetSocketAddress address,
            boolean auth,
            Path stateDirectory,
            Optional<Path> staticDirectory,
            List<String> names,
            List<IpSubnetFilterRule> trustedProxies,
            Optional<PemFiles> certificate) {}

    /** The integrator's own certificate. */
    public record PemFiles(Path certificate, Path privateKey) {}
}
