package dev.teleopd.hardware;

import dev.teleopd.hardware.camera.DeviceSource;
import dev.teleopd.hardware.camera.FeedSource;
import dev.teleopd.hardware.camera.FileSource;
import dev.teleopd.hardware.camera.HttpSource;
import dev.teleopd.hardware.camera.MockSource;
import dev.teleopd.hardware.camera.SourceType;
import dev.teleopd.hardware.driver.ros.RosCamera;
import dev.teleopd.hardware.driver.sim.render.SimSource;
import java.util.List;

/** The kinds of camera source. */
public final class CameraSources {
    /** Messages list them in this order. Where two patterns match, the later one wins. */
    public static final List<SourceType> ALL = List.of(
            DeviceSource.TYPE,
            HttpSource.TYPE,
            FileSource.TYPE,
            RosCamera.TYPE,
            MockSource.TYPE,
            SimSource.TYPE,
            FeedSource.TYPE);

    private CameraSources() {}
}
