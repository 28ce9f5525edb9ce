package dev.teleopd.hardware.camera;

import static dev.teleopd.testing.Pictures.encode;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.support.OpenCvLibrary;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Pictures that the libraries would pass. */
class DamagedPicturesTest {
    @BeforeAll
    static void load() {
        OpenCvLibrary.load();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJpegThatBreaksOffIsNoFrameAndTheNextOneIs(boolean withEndMarker) {
        byte[] whole = noise(".jpg", CvType.CV_8UC3);
        ByteBuffer cut = ByteBuffer.wrap(Arrays.copyOf(whole, whole.length * 6 / 10));
        if (withEndMarker) {
            cut.putShort(cut.limit() - 2, (short) 0xFFD9);
        }
        try (FrameConverter converter =
                new FrameConverter(new CameraSettings("a", MockSource.SPEC, 128, 64, 30, 0, 500))) {
            assertThat(converter.convert(new Picture.Jpeg(ByteBuffer.wrap(whole))))
                    .isPresent();
            assertThat(converter.convert(new Picture.Jpeg(cut))).isEmpty();
            assertThat(converter.convert(new Picture.Jpeg(ByteBuffer.wrap(whole))))
                    .isPresent();
            assertThat(converter.convert(new Picture.Jpeg(ByteBuffer.wrap(noise(".jpg", CvType.CV_8UC1)))))
                    .isPresent();
        }
    }

    @Test
    void aStreamTakesOnlyWholeJpegsAndPngsAndAStillAnyFormat() {
        try (PictureDecoder decoder = new PictureDecoder()) {
            for (String format : new String[] {".jpg", ".png"}) {
                byte[] whole = noise(format, CvType.CV_8UC3);
                assertThat(decoder.decode(ByteBuffer.wrap(whole))).isPresent();
                assertThat(decoder.decode(ByteBuffer.wrap(whole, 0, whole.length / 2)))
                        .isEmpty();
            }
            ByteBuffer tiff = ByteBuffer.wrap(noise(".tiff", CvType.CV_8UC3));
            assertThat(decoder.decode(tiff)).isEmpty();
            assertThat(decoder.decodeStill(tiff)).isPresent();
        }
    }

    @Test
    void anOrientationTagTurnsAStillButNoStream() {
        byte[] plain = noise(".jpg", CvType.CV_8UC3);
        byte[] start = HexFormat.of()
                .parseHex("ffd8ffe10022457869660000" + "4d4d002a00000008" + "0001" + "011200030000000100060000"
                        + "00000000");
        ByteBuffer tagged = ByteBuffer.allocate(start.length + plain.length - 2)
                .put(start)
                .put(plain, 2, plain.length - 2)
                .flip();
        try (PictureDecoder decoder = new PictureDecoder()) {
            assertThat(decoder.decodeStill(tagged).orElseThrow().cols()).isEqualTo(64);
            assertThat(decoder.decode(tagged).orElseThrow().cols()).isEqualTo(128);
        }
    }

    private static byte[] noise(String format, int type) {
        Mat picture = new Mat(64, 128, type);
        Core.setRNGSeed(1);
        Core.randu(picture, 0, 256);
        return encode(format, picture);
    }
}
