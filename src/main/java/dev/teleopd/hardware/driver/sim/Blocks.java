package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Box;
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

        Block(String name, int rgb, Vec3 ground) {
            this.name = name;
            this.rgb = rgb;
            this.start = Pose.at(ground.x(), ground.y(), ground.z() + SIDE / 2);
            this.pose = start;
        }
    }

    private final List<Block> all;
    private final Box bin;

    /** The blocks and the bin stand this far from their usual places on the table. */
    Blocks(Vec3 shift) {
        double top = Room.TABLE.z().max();
        all = List.of(
                new Block("red", 0xE0483E, new Vec3(0.46, 0.27, top).plus(shift)),
                new Block("green", 0x43B563, new Vec3(0.46, -0.27, top).plus(shift)),
                new Block("yellow", 0xF2C037, new Vec3(0.57, 0.18, top).plus(shift)));
        bin = Room.BIN.placedAt(new Pose(shift, Rotation.IDENTITY));
    }

    Box bin() {
        return bin;
    }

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
                    && bin.contains(new Vec3(
                            block.pose.position().x(),
                            block.pose.position().y(),
                            Room.groundBelow(block.pose.position()) + SIDE / 2))) {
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
    private Vec3 clearOfBinWalls(Vec3 position) {
        if (!bin.contains(position)) {
            return position;
        }
        Vec3 centre = bin.centre();
        double room = bin.size().x() / 2 - Room.BIN_WALL - SIDE / 2;
        Range inside = new Range(-room, room);
        return new Vec3(
                centre.x() + inside.clamp(position.x() - centre.x()),
                centre.y() + inside.clamp(position.y() - centre.y()),
                position.z());
    }
}
