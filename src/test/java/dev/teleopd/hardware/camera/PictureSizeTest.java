package dev.teleopd.hardware.camera;

import static dev.teleopd.testing.Pictures.encode;
import static org.assertj.core.api.Assertions.assertThat;

import dev.teleopd.support.OpenCvLibrary;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

class PictureSizeTest {
    @ParameterizedTest
    @ValueSource(strings = {".jpg", ".png"})
    void aHeaderThatClaimsAHugePictureIsRefusedBeforeAnyAllocation(String format) {
        OpenCvLibrary.load();
        byte[] encoded = encode(format, Mat.zeros(0x21, 0x43, CvType.CV_8UC3));
        assertThat(PictureSize.isWithinLimit(claiming(8192, encoded))).isTrue();
        assertThat(PictureSize.isWithinLimit(claiming(8193, encoded))).isFalse();
        try (PictureDecoder decoder = new PictureDecoder()) {
            assertThat(decoder.decode(ByteBuffer.wrap(encoded))).isPresent();
            assertThat(decoder.decode(claiming(9000, encoded))).isEmpty();
        }
    }

    private static ByteBuffer claiming(int side, byte[] encoded) {
        HexFormat hex = HexFormat.of();
        return ByteBuffer.wrap(hex.parseHex(hex.formatHex(encoded)
                .replace("00210043", hex.toHexDigits((short) side).repeat(2))
                .replace("0000004300000021", hex.toHexDigits(side).repeat(2))));
    }
}
