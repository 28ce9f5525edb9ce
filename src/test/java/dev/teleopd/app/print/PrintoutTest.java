package dev.teleopd.app.print;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.teleopd.control.tracking.HandleShape;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.testing.Astra;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;
import org.opencv.objdetect.ArucoDetector;
import org.opencv.objdetect.CharucoBoard;
import org.opencv.objdetect.CharucoDetector;
import org.opencv.objdetect.DetectorParameters;
import org.opencv.objdetect.Objdetect;

/** Poppler rasterises each PDF, and OpenCV finds the markers on it, as a printer and a webcam would. */
class PrintoutTest {
    private static final double PIXELS_PER_MM = 10;
    private static final double FACE = 40;
    private static final double TOLERANCE = 0.15;

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource
    void thePaperHandlesFoldIntoTheHandlesGeometry(PaperSize paper) throws Exception {
        List<Mat> pages = rasterise(Printout.HANDLE, paper);
        assertThat(pages).hasSize(4);
        for (int hand = 0; hand < 2; hand++) {
            Map<Integer, List<Vec3>> shape = hand == 0 ? Astra.HANDLE.left() : Astra.HANDLE.right();
            Map<Integer, List<Vec3>> folded = new HashMap<>(fold(markers(pages.get(2 * hand)), 0));
            folded.putAll(fold(markers(pages.get(2 * hand + 1)), 4));
            assertThat(folded.keySet()).isEqualTo(shape.keySet());
            shape.forEach((id, corners) -> {
                for (int i = 0; i < 4; i++) {
                    assertThat(folded.get(id).get(i).distanceTo(corners.get(i).times(1000)))
                            .as("marker %d corner %d", id, i)
                            .isLessThan(TOLERANCE);
                }
            });
        }
    }

    @ParameterizedTest
    @EnumSource
    void stickersHaveTheirSizeAndLieAsOnTheUnrolledHandle(PaperSize paper) throws Exception {
        List<Mat> pages = rasterise(Printout.STICKERS, paper);
        assertThat(pages.stream().map(page -> markers(page).keySet()))
                .containsExactly(
                        Astra.HANDLE.left().keySet(), Astra.HANDLE.right().keySet());
        Map<Integer, List<Vec3>> onNet = new HashMap<>();
        rasterise(Printout.HANDLE, paper).forEach(page -> onNet.putAll(markers(page)));
        pages.forEach(page -> markers(page).forEach((id, corners) -> {
            for (int i = 0; i < 4; i++) {
                assertThat(corners.get(i)
                                .minus(centre(corners))
                                .distanceTo(onNet.get(id).get(i).minus(centre(onNet.get(id)))))
                        .isLessThan(TOLERANCE);
            }
        }));
    }

    @ParameterizedTest
    @EnumSource
    void theBoardIsOpenCvsWithAllItsCornersFortyMillimetresApart(PaperSize paper) throws Exception {
        Mat page = rasterise(Printout.BOARD, paper).get(0);
        CharucoBoard board =
                new CharucoBoard(new Size(5, 7), 40, 20, Objdetect.getPredefinedDictionary(Objdetect.DICT_5X5_1000));
        Mat corners = new Mat();
        Mat ids = new Mat();
        new CharucoDetector(board).detectBoard(page, corners, ids);
        assertThat(ids.rows()).isEqualTo(24);
        for (int i = 0; i < 24; i++) {
            int column = (int) ids.get(i, 0)[0] % 4;
            int row = (int) ids.get(i, 0)[0] / 4;
            assertThat((corners.get(i, 0)[0] - corners.get(0, 0)[0]) / PIXELS_PER_MM)
                    .isCloseTo(40.0 * column, within(TOLERANCE));
            assertThat((corners.get(i, 0)[1] - corners.get(0, 0)[1]) / PIXELS_PER_MM)
                    .isCloseTo(40.0 * row, within(TOLERANCE));
        }
    }

    @Test
    void anotherShapeGetsStickersButNoPaperHandle() {
        Map<Integer, List<Vec3>> shifted = new TreeMap<>();
        Astra.HANDLE
                .left()
                .forEach((id, corners) -> shifted.put(
                        id, corners.stream().map(Pose.at(0.01, 0, 0)::apply).toList()));
        HandleShape shape = new HandleShape(shifted, shifted);
        assertThat(Printout.named("handle-a4.pdf", shape)).isEmpty();
        assertThat(Printout.named("stickers-letter.pdf", shape)).isPresent();
    }

    /**
     * Walks from the ring's first face to each marker, bending 45 degrees at every crease. The ring is the row with four
     * markers, and starts at +x; the second page's half of it is glued on after the first.
     */
    private static Map<Integer, List<Vec3>> fold(Map<Integer, List<Vec3>> flat, int facesBefore) {
        List<Vec3> centres = flat.values().stream().map(PrintoutTest::centre).toList();
        Vec3 first = centres.stream()
                .filter(centre -> centres.stream()
                                .filter(other -> Math.abs(other.z() - centre.z()) < 1)
                                .count()
                        == 4)
                .min(Comparator.comparingDouble(Vec3::y))
                .orElseThrow();
        Map<Integer, List<Vec3>> folded = new HashMap<>();
        flat.forEach((id, corners) -> {
            long across = Math.round((centre(corners).y() - first.y()) / FACE);
            long up = Math.round((centre(corners).z() - first.z()) / FACE);
            Pose face = Pose.at(FACE * (1 + Math.sqrt(2)) / 2, 0, 0);
            for (int i = 0; i < facesBefore + across; i++) {
                face = overCrease(face, Vec3.Y);
            }
            for (int i = 0; i < Math.abs(up); i++) {
                face = overCrease(face, Vec3.Z.times(Long.signum(up)));
            }
            Vec3 middle = first.plus(new Vec3(0, FACE * (double) across, FACE * (double) up));
            folded.put(
                    id,
                    corners.stream()
                            .map(corner -> corner.minus(middle))
                            .map(face::apply)
                            .toList());
        });
        return folded;
    }

    private static Pose overCrease(Pose face, Vec3 direction) {
        Pose toEdge = new Pose(direction.times(FACE / 2), Rotation.IDENTITY);
        return face.times(toEdge)
                .times(new Pose(
                        Vec3.ZERO, Rotation.fromVector(Vec3.X.cross(direction).times(Math.PI / 4))))
                .times(toEdge);
    }

    /** In millimetres, with y to the right and z up, so that x comes out of the paper. */
    private static Map<Integer, List<Vec3>> markers(Mat page) {
        DetectorParameters parameters = new DetectorParameters();
        parameters.set_cornerRefinementMethod(Objdetect.CORNER_REFINE_SUBPIX);
        // At this resolution the outline of a face would otherwise swallow the marker inside it.
        parameters.set_minMarkerDistanceRate(0.02);
        List<Mat> quads = new ArrayList<>();
        Mat ids = new Mat();
        new ArucoDetector(Objdetect.getPredefinedDictionary(Objdetect.DICT_4X4_50), parameters)
                .detectMarkers(page, quads, ids);
        Map<Integer, List<Vec3>> markers = new HashMap<>();
        for (int i = 0; i < quads.size(); i++) {
            Mat quad = quads.get(i);
            markers.put(
                    (int) ids.get(i, 0)[0],
                    IntStream.range(0, 4)
                            .mapToObj(k -> new Vec3(0, quad.get(0, k)[0], -quad.get(0, k)[1]).times(1 / PIXELS_PER_MM))
                            .toList());
        }
        return markers;
    }

    private static Vec3 centre(List<Vec3> corners) {
        return corners.stream().reduce(Vec3::plus).orElseThrow().times(0.25);
    }

    /** Also checks what holds for every page: its size, a rim that printers cannot reach, and the ruler. */
    private List<Mat> rasterise(Printout printout, PaperSize paper) throws Exception {
        Path folder = Files.createTempDirectory(directory, "pages");
        Path pdf = Files.write(
                folder.resolve("print.pdf"), printout.pdf(paper, Astra.HANDLE).orElseThrow());
        assertThat(new ProcessBuilder(
                                "pdftoppm",
                                "-gray",
                                "-r",
                                "254",
                                pdf.toString(),
                                folder.resolve("page").toString())
                        .start()
                        .waitFor())
                .isZero();
        try (Stream<Path> files = Files.list(folder)) {
            List<Mat> pages = files.filter(file -> !file.equals(pdf))
                    .sorted()
                    .map(file -> Imgcodecs.imread(file.toString(), Imgcodecs.IMREAD_GRAYSCALE))
                    .toList();
            for (Mat page : pages) {
                assertThat(page.cols()).isCloseTo(paper == PaperSize.A4 ? 2100 : 2159, within(1));
                assertThat(page.rows()).isCloseTo(paper == PaperSize.A4 ? 2970 : 2794, within(1));
                Mat ink = new Mat();
                Core.compare(page, Scalar.all(80), ink, Core.CMP_LT);
                Rect used = Imgproc.boundingRect(ink);
                assertThat(List.of(
                                used.x, used.y, page.cols() - used.x - used.width, page.rows() - used.y - used.height))
                        .allMatch(rim -> rim > 6 * PIXELS_PER_MM);
                List<MatOfPoint> shapes = new ArrayList<>();
                Imgproc.findContours(ink, shapes, new Mat(), Imgproc.RETR_EXTERNAL, Imgproc.CHAIN_APPROX_SIMPLE);
                assertThat(shapes.stream().map(Imgproc::boundingRect))
                        .as("a ruler of 100 mm")
                        .anyMatch(box -> Math.abs(Math.max(box.width, box.height) - 1001) <= 2
                                && Math.min(box.width, box.height) < 40);
            }
            return pages;
        }
    }
}
