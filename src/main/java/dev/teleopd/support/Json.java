package dev.teleopd.support;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.stream.DoubleStream;

/** Strict JSON for messages from peers: one value, shallow, with finite numbers. */
public final class Json {
    private static final int MAX_DEPTH = 16;
    private static final StreamReadConstraints SHALLOW =
            StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build();
    private static final ObjectMapper MAPPER = new ObjectMapper(
            JsonFactory.builder().streamReadConstraints(SHALLOW).build());

    private static final ObjectReader STRICT = MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final ObjectReader NON_FINITE = STRICT.with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

    private Json() {}

    public static JsonNode parse(String text) throws BadMessageException {
        return parse(STRICT, text);
    }

    /** Also takes the bare {@code NaN} and {@code Infinity} that Python writes. {@link #number} still refuses them. */
    public static JsonNode parseAllowingNonFinite(String text) throws BadMessageException {
        return parse(NON_FINITE, text);
    }

    private static JsonNode parse(ObjectReader reader, String text) throws BadMessageException {
        try {
            JsonNode node = reader.readTree(text);
            if (node.isMissingNode()) {
                throw new BadMessageException("it is empty");
            }
            return node;
        } catch (StreamConstraintsException e) {
            throw new BadMessageException(
                    "the JSON is nested deeper than " + MAX_DEPTH + " levels, or has an overlong number");
        } catch (JsonProcessingException e) {
            throw new BadMessageException("it is not valid JSON");
        }
    }

    public static double number(JsonNode node, String what) throws BadMessageException {
        if (!node.isNumber() || !Double.isFinite(node.doubleValue())) {
            throw new BadMessageException(what + " must be a finite number");
        }
        return node.doubleValue();
    }

    /** The numbers of a list, in order, however it is nested. */
    public static double[] flatten(JsonNode node, String what) throws BadMessageException {
        if (!node.isArray()) {
            throw new BadMessageException(what + " must be a list of numbers");
        }
        DoubleStream.Builder numbers = DoubleStream.builder();
        collect(node, "each value of " + what, numbers);
        return numbers.build().toArray();
    }

    public static double[] numbers(JsonNode node, int count, String what) throws BadMessageException {
        double[] numbers = flatten(node, what);
        if (numbers.length != count) {
            throw new BadMessageException(what + " must hold " + count + " numbers, not " + numbers.length);
        }
        return numbers;
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Rounds every number in a tree to five decimals, which halves a message that is mostly poses. */
    public static JsonNode rounded(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.properties().forEach(field -> field.setValue(rounded(field.getValue())));
        } else if (node instanceof ArrayNode list) {
            for (int i = 0; i < list.size(); i++) {
                list.set(i, rounded(list.get(i)));
            }
        }
        return node.isFloatingPointNumber()
                ? JsonNodeFactory.instance.numberNode(Math.rint(1e5 * node.doubleValue()) / 1e5)
                : node;
    }

    public static String string(String text) {
        return TextNode.valueOf(text).toString();
    }

    private static void collect(JsonNode list, String what, DoubleStream.Builder numbers) throws BadMessageException {
        for (JsonNode item : list) {
            if (item.isArray()) {
                collect(item, what, numbers);
            } else {
                numbers.add(number(item, what));
            }
        }
    }
}
