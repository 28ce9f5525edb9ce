package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The blocks: they are carried, fall, stack, and land in the bin. */
final class Blocks {
    static final double SIDE = 0.04;
    private static final double GRAVITY = 9.81;

    static final class Block {
        final String name;
        final int rgb;
        final Pose start;
        Pose pose;
        boolean held;
        boolean inBin;
        double fallSpeed;

        Block(String name, int rgb, double x, double y) {
            this.name = name;
            this.rgb = rgb;
            this.start = Pose.at(x, y, Room.TABLE.z().max() + SIDE / 2);
            this.pose = start;
        }
    }

    private final List<Block> all = List.of(
            new Block("red", 0xE0483E, 0.46, 0.27),
            new Block("green", 0x43B563, 0.46, -0.27),
            new Block("yellow", 0xF2C037, 0.57, 0.18));

    void reset() {
        for (Block block : all) {
            block.pose = block.start;
            block.held = false;
            block.inBin = false;
            block.fallSpeed = 0;
        }
    }

    Stream<Block> loose() {
        return all.stream().filter(block -> !block.held);
    }

    List<Solid> solids() {
        return all.stream()
                .map(block -> new Solid(Solid.Shape.BOX, block.pose, new Vec3(SIDE, SIDE, SIDE), block.rgb))
                .toList();
    }

    void step(double seconds, Consumer<String> messages) {
        for (Block block : all) {
            if (block.held) {
                block.inBin = false;
                block.fallSpeed = 0;
            } else if (fall(block, seconds)
                    && !block.inBin
                    && Room.BIN.covers(block.pose.position())
                    && Room.groundBelow(block.pose.position()) > 0) {
                block.inBin = true;
                messages.accept("The %s block is in the bin (%d of %d)"
                        .formatted(
                                block.name,
                                all.stream().filter(other -> other.inBin).count(),
                                all.size()));
            }
        }
    }

    /** True once the block lies still. */
    private boolean fall(Block block, double seconds) {
        Vec3 position = block.pose.position();
        double rest = SIDE / 2
                + loose().map(other -> other.pose.position())
                        .filter(other -> other.z() < position.z()
                                && Math.hypot(other.x() - position.x(), other.y() - position.y()) < SIDE)
                        .mapToDouble(other -> other.z() + SIDE / 2)
                        .reduce(Room.groundBelow(position), Math::max);
        block.fallSpeed += GRAVITY * seconds;
        double height = position.z() - block.fallSpeed * seconds;
        if (height > rest) {
            block.pose = new Pose(new Vec3(position.x(), position.y(), height), block.pose.rotation());
            return false;
        }
        Vec3 forward = block.pose.rotation().apply(Vec3.X);
        block.fallSpeed = 0;
        block.pose = new Pose(
                clearOfBinWalls(new Vec3(position.x(), position.y(), rest)),
                Rotation.fromRollPitchYaw(0, 0, Math.atan2(forward.y(), forward.x())));
        return true;
    }

    /** A block that lands on the rim with its centre inside slides in. */
    private static Vec3 clearOfBinWalls(Vec3 position) {
        if (!Room.BIN.contains(position)) {
            return position;
        }
        Vec3 centre = Room.BIN.centre();
        double room = Room.BIN.size().x() / 2 - Room.BIN_WALL - SIDE / 2;
        Range inside = new Range(-room, room);
        return new Vec3(
                centre.x() + inside.clamp(position.x() - centre.x()),
                centre.y() + inside.clamp(position.y() - centre.y()),
                position.z());
    }
}
