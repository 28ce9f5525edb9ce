package dev.teleopd.hardware.driver.sim.render;

import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.FrameSource;
import dev.teleopd.hardware.camera.Picture;
import dev.teleopd.hardware.camera.SourceSettings;
import dev.teleopd.hardware.camera.SourceSpec;
import dev.teleopd.hardware.camera.SourceType;
import dev.teleopd.hardware.camera.TextOverlay;
import dev.teleopd.hardware.driver.sim.Scene;
import dev.teleopd.hardware.driver.sim.SimulatedRobot;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.Clock;
import dev.teleopd.support.ConfigValue;
import dev.teleopd.support.LoopPacer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Locale;
import java.util.Map;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A camera on a link of the simulated robot. */
public final class SimSource implements FrameSource {
    public static final SourceType TYPE = SourceType.named("sim", SimSource::readLink);

    private final SimulatedRobot robot;
    private final Spec mount;
    private final Rasteriser canvas;
    private final LoopPacer pacer;
    private final IntBuffer shared;
    private final Mat bgra;
    private final Mat image = new Mat();

    public record Spec(KinematicTree tree, String link) implements SourceSpec {
        @Override
        public FrameSource open(CameraSettings camera, Robot robot, Clock clock) {
            return new SimSource((SimulatedRobot) robot, this, camera);
        }
    }

    private static Spec readLink(SourceSettings settings) {
        ConfigValue source = settings.source();
        Map<String, String> links = settings.profile().cameraLinks();
        String link = links.get(settings.camera());
        if (!settings.driver().hasScene()) {
            throw source.error("shows the simulated scene, but the robot is real; use mock, or --robot sim");
        }
        if (link == null) {
            throw source.error("is simulated for a camera named " + settings.camera()
                    + ", but the robot's profile mounts only " + String.join(", ", links.keySet())
                    + "; use one of these names, or the source mock");
        }
        return new Spec(settings.profile().tree(), link);
    }

    private SimSource(SimulatedRobot robot, Spec mount, CameraSettings settings) {
        this.robot = robot;
        this.mount = mount;
        this.canvas = new Rasteriser(settings.width(), settings.height());
        this.pacer = new LoopPacer(1 / settings.fps());
        ByteBuffer bytes = ByteBuffer.allocateDirect(4 * settings.width() * settings.height())
                .order(ByteOrder.LITTLE_ENDIAN);
        this.shared = bytes.asIntBuffer();
        this.bgra = new Mat(settings.height(), settings.width(), CvType.CV_8UC4, bytes);
    }

    @Override
    public Picture read() throws InterruptedException {
        FrameSource.await(pacer);
        Scene scene = robot.scene();
        ScenePainter.paint(canvas, scene, mount.tree(), mount.link());
        shared.put(0, canvas.pixels());
        Imgproc.cvtColor(bgra, image, Imgproc.COLOR_BGRA2BGR);
        // Softens the stair steps of the edges, for far less than drawing at a larger size would cost.
        Imgproc.GaussianBlur(image, image, new Size(3, 3), 0.6);
        // A running clock shows that the picture is live while nothing moves.
        TextOverlay.corner(image, String.format(Locale.ROOT, "sim %.1f s", scene.seconds()));
        return new Picture.Bgr(image);
    }

    @Override
    public void close() {
        bgra.release();
        image.release();
    }
}
