package dev.teleopd.hardware.camera;

import static dev.teleopd.testing.Pictures.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.testing.Await;
import dev.teleopd.testing.StepClock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;

class CamerasTest {
    private static final int WHITE = 235;
    private static final int BLACK = 16;
    /** The brightness of the "no signal" picture's background. */
    private static final int NO_SIGNAL = 40;

    @TempDir
    Path directory;

    private final StepClock clock = new StepClock();
    /** For each camera, the brightness of its newest frame's top left and bottom right. */
    private final Map<String, List<Integer>> corners = new ConcurrentHashMap<>();

    private Cameras cameras;

    @BeforeAll
    static void load() {
        OpenCvLibrary.load();
    }

    @AfterEach
    void stop() {
        if (cameras != null) {
            cameras.close();
        }
    }

    @Test
    void aFrozenCameraShowsNoSignalWithoutDisturbingAnotherAndComesBack() {
        start(camera("a", new FeedSource.Spec(), 0), camera("b", MockSource.SPEC, 0));
        cameras.feed("a", 2, 1, new byte[] {-1, -1, -1, -1, -1, -1});
        awaitCorners("a", WHITE, WHITE);
        awaitCorners("a", NO_SIGNAL, NO_SIGNAL);
        assertThat(health(0).problem()).contains("the camera has stopped sending");
        awaitStepping("the other's rate", () -> health(1).fps() > 0);
        cameras.feed("a", 2, 1, new byte[6]);
        awaitCorners("a", BLACK, BLACK);
    }

    @Test
    void aPictureIsRotatedAndOtherProportionsGetBars() throws IOException {
        Mat picture = new Mat(32, 64, CvType.CV_8UC3, Scalar.all(0));
        picture.submat(16, 32, 0, 32).setTo(Scalar.all(255));
        Path turned = Files.write(directory.resolve("turned.PNG"), encode(".png", picture));
        Path square = Files.write(directory.resolve("square.jpg"), jpeg(50, 50, 255));
        start(camera("a", new FileSource.Spec(turned), 90), camera("b", new FileSource.Spec(square), 0));
        awaitCorners("a", WHITE, BLACK);
        awaitCorners("b", BLACK, BLACK);
        assertThat(cameras.all().get(0).settings().shownWidth()).isEqualTo(32);
    }

    @Test
    void aMissingFileIsRetriedAndAFilmLoops() throws IOException {
        Path film = directory.resolve("late.mjpeg");
        start(camera("a", new FileSource.Spec(film), 0));
        Await.until("the reason", () -> health(0).problem().orElseThrow().startsWith("there is no file"));
        Files.write(film, join(jpeg(64, 32, 255), jpeg(64, 32, 255), jpeg(64, 32, 0), jpeg(64, 32, 0)));
        for (int shade : new int[] {WHITE, BLACK, WHITE, BLACK}) {
            awaitCorners("a", shade, shade);
        }
    }

    @Test
    void anHttpStreamSignsInAndIsReopenedWhenItEnds() throws IOException {
        AtomicInteger shade = new AtomicInteger(255);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            boolean signedIn =
                    "Basic dTpwQA==".equals(exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.sendResponseHeaders(signedIn ? 200 : 401, 0);
            for (int first = shade.get(); signedIn && shade.get() == first; LockSupport.parkNanos(20_000_000)) {
                exchange.getResponseBody().write(join("--x\r\n\r\n".getBytes(UTF_8), jpeg(64, 32, first)));
                exchange.getResponseBody().flush();
            }
            exchange.close();
        });
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
        try {
            String address = "127.0.0.1:" + server.getAddress().getPort();
            start(
                    camera("a", new HttpSource.Spec(URI.create("http://u:p%40@" + address)), 0),
                    camera("b", new HttpSource.Spec(URI.create("http://u:secret@" + address + "/?key=secret")), 0),
                    camera("c", new HttpSource.Spec(URI.create("http://" + address + "/secret@camera")), 0));
            awaitCorners("a", WHITE, WHITE);
            shade.set(0);
            awaitCorners("a", BLACK, BLACK);
            Await.until(
                    "the refusal",
                    () -> health(1)
                            .problem()
                            .equals(Optional.of("cannot open the stream of 127.0.0.1: it answers HTTP 401")));
            Await.until(
                    "the refusal of a host that may be a piece of a password",
                    () -> health(2)
                            .problem()
                            .orElse("")
                            .startsWith("cannot open the stream: it answers HTTP 401; in a"));
        } finally {
            server.stop(0);
        }
    }

    @Test
    void jpegsAreCutOutOfAnyPackagingWithTheirThumbnails() throws IOException {
        byte[] plain = jpeg(64, 32, 128);
        byte[] thumbnail = jpeg(8, 8, 0);
        byte[] segment = ByteBuffer.allocate(6)
                .putInt(0xFFD8FFE1)
                .putShort((short) (thumbnail.length + 2))
                .array();
        byte[] withThumbnail = join(segment, thumbnail, Arrays.copyOfRange(plain, 2, plain.length));
        byte[] cutShort = Arrays.copyOf(plain, plain.length - 4);
        JpegStream stream = new JpegStream(new ByteArrayInputStream(
                join("--b\r\nContent-Length: 1\r\n\r\n".getBytes(UTF_8), withThumbnail, cutShort, plain)));
        assertThat(stream.next()).isEqualTo(ByteBuffer.wrap(withThumbnail));
        assertThat(stream.next()).isEqualTo(ByteBuffer.wrap(plain));
        assertThatThrownBy(stream::next).isInstanceOf(EOFException.class);
    }

    @Test
    void feedingTheWrongCameraOrSizeSaysSo() {
        start(camera("a", new FeedSource.Spec(), 0));
        assertThatThrownBy(() -> cameras.feed("b", 1, 1, new byte[3])).hasMessageContaining("[a]");
        assertThatThrownBy(() -> cameras.feed("a", 2, 2, new byte[3])).hasMessageContaining("three bytes a pixel");
    }

    private static CameraSettings camera(String name, SourceSpec source, int rotation) {
        return new CameraSettings(name, source, 64, 32, 30, rotation, 500);
    }

    private void start(CameraSettings... settings) {
        cameras = new Cameras(List.of(settings), listener -> {}, clock);
        for (Camera camera : cameras.all()) {
            camera.addSink(frame -> corners.put(
                    camera.settings().name(),
                    List.of(frame.i420().get(0) & 0xFF, frame.i420().get(frame.width() * frame.height() - 1) & 0xFF)));
        }
        cameras.start();
    }

    private Camera.Health health(int index) {
        return cameras.all().get(index).health();
    }

    private void awaitCorners(String name, int first, int last) {
        awaitStepping(name + " shows " + first + " and " + last, () -> {
            List<Integer> seen = corners.getOrDefault(name, List.of(-9, -9));
            return Math.abs(seen.get(0) - first) < 4 && Math.abs(seen.get(1) - last) < 4;
        });
    }

    private void awaitStepping(String what, BooleanSupplier condition) {
        Await.until(what, () -> {
            clock.advance(0.003);
            return condition.getAsBoolean();
        });
    }

    private static byte[] jpeg(int width, int height, int shade) {
        return encode(".jpg", new Mat(height, width, CvType.CV_8UC3, Scalar.all(shade)));
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
