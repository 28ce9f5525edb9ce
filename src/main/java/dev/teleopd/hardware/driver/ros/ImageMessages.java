package dev.teleopd.hardware.driver.ros;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import dev.teleopd.hardware.camera.RosImageDecoder;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Set;
import org.opencv.core.Mat;

/** Reads rosbridge's {@code Image} and {@code CompressedImage} messages, streaming the pixels into one reused buffer. */
final class ImageMessages implements AutoCloseable {
    private static final StreamReadConstraints SHALLOW =
            StreamReadConstraints.builder().maxNestingDepth(16).build();
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(SHALLOW)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final JsonFactory CBOR =
            CBORFactory.builder().streamReadConstraints(SHALLOW).build();
    private static final Set<String> FIELDS = Set.of("width", "height", "step", "encoding", "is_bigendian", "format");

    private final ByteBuf data = Unpooled.buffer();
    private final RosImageDecoder decoder = new RosImageDecoder();

    /** The picture in BGR, valid until the next call. */
    Mat decode(ByteBuf message, boolean isCbor) throws BadMessageException {
        ObjectNode fields = Json.object();
        data.clear();
        try (JsonParser parser = (isCbor ? CBOR : JSON).createParser((InputStream) new ByteBufInputStream(message))) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue() && parser.getParsingContext().getNestingDepth() == 2) {
                    String name = String.valueOf(parser.currentName());
                    if (name.equals("data")) {
                        parser.readBinaryValue(new ByteBufOutputStream(data));
                    } else if (FIELDS.contains(name)) {
                        fields.put(name, parser.getText());
                    }
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new BadMessageException("its messages are not images in " + (isCbor ? "CBOR" : "JSON"));
        }
        ByteBuffer bytes = data.nioBuffer();
        if (fields.has("format")) {
            return decoder.compressed(fields.path("format").asText(), bytes);
        }
        if (!fields.has("encoding")) {
            throw new BadMessageException("its type is neither Image nor CompressedImage");
        }
        return decoder.raw(
                new RosImageDecoder.Layout(
                        fields.path("encoding").asText(),
                        fields.path("width").asInt(),
                        fields.path("height").asInt(),
                        fields.path("step").asInt(),
                        fields.path("is_bigendian").asInt() != 0),
                bytes);
    }

    @Override
    public void close() {
        data.release();
        decoder.close();
    }
}
