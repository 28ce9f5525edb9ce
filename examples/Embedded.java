import dev.teleopd.Teleopd;
import dev.teleopd.geometry.Pose;
import dev.teleopd.robot.RobotListener;
import dev.teleopd.robot.RobotState;
import dev.teleopd.robot.Side;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;

/**
 * teleopd inside a program of your own, with two pretended arms and a camera that the program paints.
 *
 * <pre>java -cp teleopd.jar Embedded.java [PORT]</pre>
 */
public final class Embedded {
    private static final int WIDTH = 320;
    private static final int HEIGHT = 180;

    private Embedded() {}

    public static void main(String[] arguments) throws InterruptedException {
        AtomicReference<RobotState> robot = new AtomicReference<>(RobotState.EMPTY
                .withTool(Side.LEFT, Pose.at(0.251, 0.379, 0.92))
                .withTool(Side.RIGHT, Pose.at(0.251, -0.379, 0.92)));
        AtomicReference<RobotListener> listener = new AtomicReference<>();

        Teleopd teleopd = Teleopd.builder()
                .listen("127.0.0.1", arguments.length > 0 ? Integer.parseInt(arguments[0]) : 9443)
                .stateDirectory(Path.of("teleopd-state"))
                .camera("head", "feed")
                .onStart(listener::set)
                .onArm((side, goal) -> robot.updateAndGet(state -> state.withTool(side, goal.baseFromTool())))
                .onGripper((side, opening) -> robot.updateAndGet(state -> state.withGripper(side, opening)))
                .onHead((pan, tilt) -> robot.updateAndGet(state -> state.withHead(pan, tilt)))
                .onDone(() -> System.out.println("The task is done"))
                .onClose(() -> System.out.println("Closed"))
                .start();
        // Closing stops the base, so it must also happen on Ctrl-C.
        Runtime.getRuntime().addShutdownHook(new Thread(teleopd::close));
        System.out.println("Open https://127.0.0.1:" + teleopd.port() + "/signin#"
                + teleopd.operatorCode().orElse(""));

        byte[] rgb = new byte[3 * WIDTH * HEIGHT];
        for (int frame = 0; ; frame++) {
            listener.get().onState(robot.get());
            Arrays.fill(rgb, (byte) (2 * frame));
            teleopd.feed("head", WIDTH, HEIGHT, rgb);
            Thread.sleep(33);
        }
    }
}
