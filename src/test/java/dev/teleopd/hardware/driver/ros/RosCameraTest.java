package dev.teleopd.hardware.driver.ros;

import static dev.teleopd.testing.Pictures.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.app.daemon.Hardware;
import dev.teleopd.hardware.camera.CameraSettings;
import dev.teleopd.hardware.camera.Cameras;
import dev.teleopd.hardware.camera.Picture;
import dev.teleopd.robot.Robot;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Clock;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.Heard;
import dev.teleopd.testing.StepClock;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

class RosCameraTest {
    private static final String TOPIC = "/camera/image";

    private final ImageMessages images = new ImageMessages();

    @BeforeAll
    static void load() {
        OpenCvLibrary.load();
    }

    @AfterEach
    void close() {
        images.close();
    }

    /** Each pattern of bytes, for even rows and for odd ones, is one colour: red 200, green 100, blue 50, or a grey. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            rgb8,         3, c86432,           , 50, 100, 200
            BGR8,         3, 3264c8,           , 50, 100, 200
            8UC3,         3, 3264c8,           , 50, 100, 200
            rgba8,        4, c86432ff,         , 50, 100, 200
            bgra8,        4, 3264c8ff,         , 50, 100, 200
            rgb16,        6, 00c800640032,     , 50, 100, 200
            mono8,        1, 64,               , 100, 100, 100
            mono16,       2, 0064,             , 100, 100, 100
            16UC1,        2, e803,             , 64, 64, 64
            32FC1,        4, 0000803f,         , 64, 64, 64
            yuv422,       2, 5b7baf7b,         , 50, 100, 200
            yuv422_yuy2,  2, 7b5b7baf,         , 50, 100, 200
            bayer_rggb8,  1, c864, 6432,         50, 100, 200
            bayer_bggr8,  1, 3264, 64c8,         50, 100, 200
            bayer_gbrg8,  1, 6432, c864,         50, 100, 200
            bayer_grbg16, 2, 006400c8, 00320064, 50, 100, 200
            """)
    void readsEachEncodingWithAnyStride(
            String encoding, int pixelBytes, String even, String odd, int blue, int green, int red)
            throws BadMessageException {
        int length = 6 * pixelBytes;
        for (int step : new int[] {0, length, length + 5}) {
            int stride = Math.max(step, length);
            byte[] data = new byte[4 * stride];
            for (int row = 0; row < 4; row++) {
                byte[] pattern = HexFormat.of().parseHex(row % 2 == 1 && odd != null ? odd : even);
                for (int i = 0; i < length; i++) {
                    data[row * stride + i] = pattern[i % pattern.length];
                }
            }
            assertColour(decode(Published.image(encoding, 6, 4, step, data)), blue, green, red);
        }
    }

    @Test
    void readsBigEndianAndPlanarPictures() throws BadMessageException {
        assertColour(
                decode(Published.image("mono16", 1, 1, 2, new byte[] {100, 0}).put("is_bigendian", 1)), 100, 100, 100);
        assertColour(decode(Published.image("nv12", 2, 2, 2, HexFormat.of().parseHex("7b7b7b7b5baf"))), 50, 100, 200);
        assertColour(decode(Published.image("nv21", 2, 2, 2, HexFormat.of().parseHex("7b7b7b7baf5b"))), 50, 100, 200);
    }

    @Test
    void readsCompressedPicturesInEitherOrderOfColours() throws BadMessageException {
        assertColour(decode(Published.compressed("rgb8; jpeg compressed bgr8", encoded(".jpg"))), 50, 100, 200);
        assertColour(decode(Published.compressed("png", encoded(".png"))), 50, 100, 200);
        assertColour(decode(Published.compressed("rgb8; jpeg compressed rgb8", encoded(".jpg"))), 200, 100, 50);
    }

    @Test
    void namesWhatItCannotRead() {
        Map.of(
                        Published.image("64FC2", 1, 1, 16, new byte[16]), "\"64FC2\" is not supported",
                        Published.image("rgb8", 640, 360, 1920, new byte[100]),
                                "100 bytes are too few for 640x360 in rgb8",
                        Published.image("rgb8", 2, 3, Integer.MAX_VALUE, new byte[100]), "too few",
                        Published.image("rgb8", 100_000, 0, 0, new byte[0]), "sides must be 1 to 8192",
                        Published.image("nv12", 3, 3, 3, new byte[99]), "cannot be 3x3",
                        Published.compressed("h264", new byte[9]), "\"h264\" cannot be decoded",
                        Published.compressed("jpeg", new byte[0]), "cannot be decoded",
                        Published.text("not base64!"), "not images in JSON",
                        Published.joints(Map.of(), 0), "neither Image nor CompressedImage")
                .forEach((message, reason) -> assertThatThrownBy(() -> decode(message))
                        .isInstanceOf(BadMessageException.class)
                        .hasMessageContaining(reason));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesPicturesBeyondRosbridgesOwnLimitAsCborOrAsJson(boolean offersCbor) throws Exception {
        try (Rosbridge bridge = new Rosbridge()) {
            bridge.offersCbor = offersCbor;
            try (RosCamera camera = open(bridge, Rosbridge.Qos.BEST_EFFORT, new StepClock())) {
                byte[] white = new byte[2560 * 1440 * 3];
                Arrays.fill(white, (byte) 255);
                bridge.sendText("rubbish");
                bridge.publish(TOPIC, Published.image("rgb8", 2560, 1440, 0, white));
                Mat picture = ((Picture.Bgr) camera.read()).pixels();
                assertThat(picture.cols()).isEqualTo(2560);
                assertColour(picture, 255, 255, 255);
                bridge.dropConnections();
                assertThatThrownBy(camera::read).hasMessage("rosbridge closed the connection");
            }
            assertThat(bridge.refusals).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"RELIABLE, 320, 1", "BEST_EFFORT, 32, 2"})
    void aNewerRosbridgeIsAskedToBeReliableUnlessThePublisherIsNot(Rosbridge.Qos qos, int side, int subscriptions)
            throws Exception {
        StepClock clock = new StepClock();
        try (Rosbridge bridge = new Rosbridge()) {
            bridge.newer = true;
            try (RosCamera camera = open(bridge, qos, clock)) {
                Await.until("the subscription that suits", () -> {
                    clock.advance(0.002 * (subscriptions - 1));
                    return bridge.operations("subscribe", TOPIC).size() == subscriptions;
                });
                bridge.publish(TOPIC, Published.image("rgb8", side, side, 0, new byte[side * side * 3]));
                assertThat(((Picture.Bgr) camera.read()).pixels().cols()).isEqualTo(side);
            }
        }
    }

    @Test
    void picturesNeverShareTheRobotsConnection() {
        try (Rosbridge bridge = new Rosbridge()) {
            new AstraStack(bridge);
            Hardware hardware = Hardware.of(Profiles.settings("ws://" + bridge.address(), "astra"), new StepClock());
            try (Robot robot = hardware.robot();
                    Cameras cameras = hardware.cameras()) {
                robot.start(new Heard());
                cameras.start();
                Await.until(
                        "all",
                        () -> bridge.isSubscribed("/tf")
                                && AstraStack.CAMERAS.stream().allMatch(bridge::isSubscribed));
                List<Channel> connections = new ArrayList<>();
                bridge.eachConnection(connections::add);
                assertThat(connections).hasSize(4);
            }
        }
    }

    private static RosCamera open(Rosbridge bridge, Rosbridge.Qos qos, Clock clock) {
        bridge.addPublisher(TOPIC, "sensor_msgs/Image", qos);
        RosCamera.Spec source = new RosCamera.Spec(bridge.address(), TOPIC);
        RosCamera camera = new RosCamera(source, new CameraSettings("a", source, 64, 36, 30, 0, 500), clock);
        Await.until("the subscription", () -> bridge.isSubscribed(TOPIC));
        return camera;
    }

    private Mat decode(ObjectNode message) throws BadMessageException {
        return images.decode(
                Unpooled.copiedBuffer(RosMessages.publish(TOPIC, message).toString(), UTF_8), false);
    }

    private static byte[] encoded(String extension) {
        return encode(extension, new Mat(16, 16, CvType.CV_8UC3, new Scalar(50, 100, 200)));
    }

    private static void assertColour(Mat picture, double... bgr) {
        assertThat(picture.get(0, 0)).containsExactly(bgr, within(3.0));
        assertThat(picture.get(picture.rows() - 1, picture.cols() - 1)).containsExactly(bgr, within(3.0));
    }
}
