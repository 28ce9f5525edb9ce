package dev.teleopd.learning.policy.gr00t;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import dev.teleopd.learning.policy.MessagePackTrees;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.msgpack.core.MessagePacker;

/**
 * A NumPy array.
 *
 * @param type as NumPy spells it, such as {@code <f4}
 * @param fortranOrder whether the first index runs fastest
 */
record Tensor(String type, List<Integer> shape, boolean fortranOrder, ByteBuffer data) {
    private static final byte[] NPY_MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final Pattern NPY_TYPE = Pattern.compile("'descr':\\s*'([^']{1,8})'");
    private static final Pattern NPY_SHAPE = Pattern.compile("'shape':\\s*\\(([\\d,\\s]{0,80})\\)");
    private static final Pattern NPY_FORTRAN = Pattern.compile("'fortran_order':\\s*True");

    /** How arrays travel. */
    enum Encoding {
        /** A whole {@code .npy} file in a map: N1.5 and N1.6. */
        NPY,
        /** The map of the package msgpack-numpy: N1.7. */
        MSGPACK_NUMPY
    }

    /** Reads either encoding. Only floats are accepted, so nothing is ever unpickled. */
    static Tensor read(JsonNode node) throws BadMessageException {
        Tensor tensor;
        if (node.path("as_npy") instanceof BinaryNode npy) {
            tensor = fromNpy(ByteBuffer.wrap(npy.binaryValue()).order(ByteOrder.LITTLE_ENDIAN));
        } else if (node.path("nd").asBoolean() && node.path("data") instanceof BinaryNode data) {
            List<String> sizes = new ArrayList<>();
            node.path("shape").forEach(size -> sizes.add(size.asText()));
            String type = MessagePackTrees.text(node.path("kind")).equals("O")
                    ? "|O"
                    : MessagePackTrees.text(node.path("type"));
            tensor = new Tensor(type, shape(sizes), false, ByteBuffer.wrap(data.binaryValue()));
        } else {
            throw new BadMessageException("is no array");
        }
        if (!tensor.type.matches("[<>]f[48]")) {
            throw new BadMessageException("is of type " + Text.quote(tensor.type) + ", but must be float32 or float64");
        }
        double bytes = tensor.shape.stream().mapToDouble(size -> size).reduce(tensor.itemBytes(), (a, b) -> a * b);
        if (bytes != tensor.data.remaining()) {
            throw new BadMessageException(
                    "has " + tensor.data.remaining() + " bytes, which does not fit its shape " + tensor.shape);
        }
        tensor.data.order(tensor.type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        return tensor;
    }

    /** The values along the last axis, of an array whose other axes are all of size one but the last of them. */
    float[] row(int index) {
        int rows = shape.get(shape.size() - 2);
        float[] row = new float[shape.get(shape.size() - 1)];
        for (int i = 0; i < row.length; i++) {
            int at = itemBytes() * (fortranOrder ? i * rows + index : index * row.length + i);
            row[i] = itemBytes() == Float.BYTES ? data.getFloat(at) : (float) data.getDouble(at);
        }
        return row;
    }

    MessagePackTrees.Packable packed(Encoding encoding) {
        return packer -> {
            if (encoding == Encoding.NPY) {
                byte[] header = npyHeader();
                packer.packMapHeader(2)
                        .packString("__ndarray_class__")
                        .packBoolean(true)
                        .packString("as_npy");
                packer.packBinaryHeader(header.length + data.capacity()).writePayload(header);
            } else {
                binary(packer.packMapHeader(5), "nd").packBoolean(true);
                binary(packer, "type").packString(type);
                binary(binary(packer, "kind"), "");
                binary(packer, "shape").packArrayHeader(shape.size());
                for (int size : shape) {
                    packer.packInt(size);
                }
                binary(packer, "data").packBinaryHeader(data.capacity());
            }
            packer.addPayload(data.array(), data.arrayOffset(), data.capacity());
        };
    }

    private int itemBytes() {
        return type.endsWith("4") ? Float.BYTES : Double.BYTES;
    }

    /** With text keys the server would take the array for a plain map. */
    private static MessagePacker binary(MessagePacker packer, String text) throws IOException {
        return packer.packBinaryHeader(text.length()).writePayload(text.getBytes(UTF_8));
    }

    private byte[] npyHeader() {
        String fields = "{'descr': '%s', 'fortran_order': False, 'shape': (%s,), }"
                .formatted(type, shape.stream().map(String::valueOf).collect(Collectors.joining(", ")));
        int before = NPY_MAGIC.length + 4;
        String padded = fields + " ".repeat(Math.floorMod(-(before + fields.length() + 1), 64)) + "\n";
        return ByteBuffer.allocate(before + padded.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(NPY_MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) padded.length())
                .put(padded.getBytes(UTF_8))
                .array();
    }

    private static Tensor fromNpy(ByteBuffer file) throws BadMessageException {
        if (file.limit() < 12 || !file.slice(0, NPY_MAGIC.length).equals(ByteBuffer.wrap(NPY_MAGIC))) {
            throw new BadMessageException("is no .npy file");
        }
        boolean firstVersion = file.get(NPY_MAGIC.length) == 1;
        int start = firstVersion ? 10 : 12;
        int length = firstVersion ? Short.toUnsignedInt(file.getShort(8)) : file.getInt(8);
        if (length < 0 || length > Math.min(file.limit() - start, 10_000)) {
            throw new BadMessageException("has a .npy header of an impossible length");
        }
        String header = UTF_8.decode(file.slice(start, length)).toString();
        Matcher type = NPY_TYPE.matcher(header);
        Matcher shape = NPY_SHAPE.matcher(header);
        if (!type.find() || !shape.find()) {
            throw new BadMessageException("has a .npy header without a plain type and a shape");
        }
        return new Tensor(
                type.group(1),
                shape(Pattern.compile("[,\\s]+")
                        .splitAsStream(shape.group(1))
                        .filter(size -> !size.isEmpty())
                        .toList()),
                NPY_FORTRAN.matcher(header).find(),
                file.position(start + length).slice());
    }

    private static List<Integer> shape(List<String> sizes) throws BadMessageException {
        if (sizes.size() > 8 || !sizes.stream().allMatch(size -> size.matches("\\d{1,9}"))) {
            throw new BadMessageException("has an impossible shape");
        }
        return sizes.stream().map(Integer::valueOf).toList();
    }
}
