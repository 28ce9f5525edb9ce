package dev.teleopd.camera;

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
        String hex = HexFormat.of().formatHex(encoded);
        ByteBuffer huge = ByteBuffer.wrap(HexFormat.of()
                .parseHex(hex.replace("00210043", "23282328").replace("0000004300000021", "0000232800002328")));
        assertThat(PictureSize.isSane(huge)).isFalse();
        try (PictureDecoder decoder = new PictureDecoder()) {
            assertThat(decoder.decode(ByteBuffer.wrap(encoded))).isPresent();
            assertThat(decoder.decode(huge)).isEmpty();
        }
    }
}
