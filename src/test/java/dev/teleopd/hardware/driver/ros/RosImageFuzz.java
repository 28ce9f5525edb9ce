package dev.teleopd.hardware.driver.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.OpenCvLibrary;
import dev.teleopd.testing.FuzzSeeds;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** rosbridge's pictures, as JSON and as CBOR. */
public final class RosImageFuzz {
    static {
        OpenCvLibrary.load();
    }

    private RosImageFuzz() {}

    public static List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String encoding : List.of("rgb8", "nv12", "32FC1", "bayer_rggb16", "yuyv")) {
            JsonNode message = RosMessages.publish("/image", Published.image(encoding, 4, 2, 16, new byte[48]));
            seeds.add(message.toString().getBytes(UTF_8));
            seeds.add(new ObjectMapper(new CBORFactory()).writeValueAsBytes(message));
        }
        seeds.addAll(FuzzSeeds.of(RosMessages.publish("/image", Published.compressed("jpeg", new byte[0]))));
        return seeds;
    }

    public static void fuzzerTestOneInput(byte[] data) {
        try (ImageMessages images = new ImageMessages()) {
            images.decode(Unpooled.wrappedBuffer(data), data.length > 0 && data[0] != '{');
        } catch (BadMessageException refused) {
            // The camera shows it as its problem.
        }
    }
}
