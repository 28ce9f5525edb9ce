package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The fixed furniture of the simulated world. */
public final class Room {
    /** Half the side of the square floor. */
    public static final double HALF_WIDTH = 4;

    public static final double WALL_HEIGHT = 2.6;

    public static final Box TABLE = new Box(new Range(0.34, 1.04), new Range(-0.7, 0.7), new Range(0.71, 0.75));
    static final Box BIN = new Box(new Range(0.44, 0.64), new Range(-0.1, 0.1), new Range(0.75, 0.81));
    public static final double BIN_WALL = 0.006;
    static final double BASE_RADIUS = 0.27;

    private Room() {}

    /** The height of the fixed surface that something at this point would fall onto. */
    static double groundBelow(Vec3 point) {
        if (!TABLE.covers(point) || point.z() < TABLE.z().min() - 0.05) {
            return 0;
        }
        return TABLE.z().max() + (BIN.covers(point) ? BIN_WALL : 0);
    }

    static boolean hasRoomForBase(Vec3 position) {
        Vec3 nearest = TABLE.clamp(position);
        return Math.hypot(nearest.x() - position.x(), nearest.y() - position.y()) >= BASE_RADIUS
                && Math.max(Math.abs(position.x()), Math.abs(position.y())) <= HALF_WIDTH - BASE_RADIUS;
    }

    public static List<Solid> tableLegs() {
        List<Solid> legs = new ArrayList<>();
        Range height = new Range(0, TABLE.z().min());
        for (double x : new double[] {TABLE.x().min() + 0.3, TABLE.x().max() - 0.05}) {
            for (double y : new double[] {TABLE.y().min() + 0.05, TABLE.y().max() - 0.05}) {
                Box leg = new Box(new Range(x - 0.02, x + 0.02), new Range(y - 0.02, y + 0.02), height);
                legs.add(Solid.box(leg, 0xA8895C));
            }
        }
        return legs;
    }

    /** As slabs a metre thick, for a physics engine. */
    public static List<Solid> floorAndWalls() {
        Range across = new Range(-HALF_WIDTH, HALF_WIDTH);
        Range before = new Range(-HALF_WIDTH - 1, -HALF_WIDTH);
        Range beyond = new Range(HALF_WIDTH, HALF_WIDTH + 1);
        Range height = new Range(0, WALL_HEIGHT);
        return Stream.of(
                        new Box(across, across, new Range(-1, 0)),
                        new Box(before, across, height),
                        new Box(beyond, across, height),
                        new Box(across, before, height),
                        new Box(across, beyond, height))
                .map(slab -> Solid.box(slab, 0))
                .toList();
    }

    /** The floor and the walls of a bin that fills the box. */
    public static List<Solid> bin(Box outside) {
        Range x = outside.x();
        Range y = outside.y();
        Range z = outside.z();
        int wall = 0x4F7A8C;
        return List.of(
                Solid.box(new Box(x, y, new Range(z.min(), z.min() + BIN_WALL)), 0x35525F),
                Solid.box(new Box(new Range(x.min(), x.min() + BIN_WALL), y, z), wall),
                Solid.box(new Box(new Range(x.max() - BIN_WALL, x.max()), y, z), wall),
                Solid.box(new Box(x, new Range(y.min(), y.min() + BIN_WALL), z), wall),
                Solid.box(new Box(x, new Range(y.max() - BIN_WALL, y.max()), z), wall));
    }
}
