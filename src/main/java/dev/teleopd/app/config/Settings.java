package dev.teleopd.app.config;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.driver.DriverSpec;
import dev.teleopd.hardware.driver.feetech.LeaderSettings;
import dev.teleopd.learning.motion.MotionSettings;
import dev.teleopd.learning.observation.ActionSpace;
import dev.teleopd.learning.observation.Task;
import dev.teleopd.learning.policy.PolicySettings;
import dev.teleopd.learning.recording.RecordingSettings;
import dev.teleopd.server.webrtc.IceSettings;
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
        List<LeaderSettings> leaders,
        HandleShape handle,
        List<CameraSettings> cameras,
        Learning learning) {

    /** Demonstrating, and playing back. The task's text is empty until someone gives it. */
    public record Learning(
            Task task,
            ActionSpace actions,
            Optional<RecordingSettings> recording,
            Optional<PolicySettings> policy,
            MotionSettings motions) {}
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
