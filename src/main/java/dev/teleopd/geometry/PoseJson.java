package dev.teleopd.geometry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.teleopd.support.BadMessageException;
import dev.teleopd.support.Json;
import java.util.Arrays;

/** A pose as {@code {"p": [x, y, z], "q": [w, x, y, z]}}. */
public final class PoseJson {
    /** No robot is this large; a position beyond it is in the wrong unit. */
    private static final double MAX_METRES = 50;

    private PoseJson() {}

    public static ObjectNode write(Pose pose) {
        ObjectNode node = Json.object();
        Vec3 p = pose.position();
        Rotation q = pose.rotation();
        node.putArray("p").add(p.x()).add(p.y()).add(p.z());
        node.putArray("q").add(q.w()).add(q.x()).add(q.y()).add(q.z());
        return node;
    }

    public static Pose read(JsonNode node, String what) throws BadMessageException {
        Vec3 position = Vec3.of(Json.numbers(node.path("p"), 3, what + ".p"), 0);
        double[] q = Json.numbers(node.path("q"), 4, what + ".q");
        if (position.norm() > MAX_METRES) {
            throw new BadMessageException(what + ".p must be in metres");
        }
        if (Math.abs(Arrays.stream(q).map(value -> value * value).sum() - 1) > 0.1) {
            throw new BadMessageException(what + ".q must be a unit quaternion [w, x, y, z]");
        }
        return new Pose(position, new Rotation(q[0], q[1], q[2], q[3]));
    }
}
