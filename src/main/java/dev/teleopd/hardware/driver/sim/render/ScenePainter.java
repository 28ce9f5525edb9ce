package dev.teleopd.hardware.driver.sim.render;

import static java.util.Objects.requireNonNull;

import dev.teleopd.geometry.Box;
import dev.teleopd.geometry.KinematicTree;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Room;
import dev.teleopd.hardware.driver.sim.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Paints the room, the blocks and the robot. */
final class ScenePainter {
    private static final int CEILING = 0xD9DCE0;
    private static final double TILE = 0.5;
    private static final double GRID = 0.1;
    private static final List<Face> BACKDROP = backdrop();
    private static final List<Face> TABLE = table();

    private ScenePainter() {}

    static void paint(Rasteriser canvas, Scene scene, KinematicTree robot, String cameraLink) {
        canvas.clear(requireNonNull(scene.links().get(cameraLink)), CEILING);
        BACKDROP.forEach(canvas::paint);
        TABLE.forEach(canvas::draw);
        List<Face> things = faces(Stream.concat(
                scene.blocks().stream(),
                robot.visuals().entrySet().stream()
                        .flatMap(link -> link.getValue().stream()
                                .map(solid -> solid.placedAt(
                                        requireNonNull(scene.links().get(link.getKey())))))));
        faces(Room.bin(scene.bin()).stream()).forEach(canvas::draw);
        castShadows(canvas, things, Room.TABLE.z().max());
        castShadows(
                canvas,
                things.stream().filter(face -> isOver(face, scene.bin())).toList(),
                scene.bin().z().min() + Room.BIN_WALL);
        things.forEach(canvas::draw);
    }

    /** Shadows fall straight down, because that is what tells the operator that the gripper is over a block or the bin. */
    private static void castShadows(Rasteriser canvas, List<Face> things, double height) {
        for (Face face : things) {
            if (face.corners().get(0).z() > height && face.normal().z() > 0.01) {
                canvas.shade(new Face(
                        face.corners().stream()
                                .map(corner -> new Vec3(corner.x(), corner.y(), height))
                                .toList(),
                        0));
            }
        }
    }

    private static boolean isOver(Face face, Box bin) {
        return face.corners().stream().anyMatch(bin::covers);
    }

    private static List<Face> faces(Stream<Solid> solids) {
        return solids.flatMap(solid -> Face.of(solid).stream()).toList();
    }

    /** The top is chequered, which gives the eye a scale and shows every motion of a wrist camera. */
    private static List<Face> table() {
        List<Face> faces = new ArrayList<>(
                chequer(Room.TABLE.x(), Room.TABLE.y(), Room.TABLE.z().max(), GRID, 0xD8BC92, 0xCFB185));
        faces(Stream.concat(Stream.of(Solid.box(Room.TABLE, 0xB8996B)), Room.tableLegs().stream())).stream()
                .filter(face -> face.normal().z() < 0.5)
                .forEach(faces::add);
        return faces;
    }

    /** Each wall has its own colour, so that the operator can tell which way the robot faces. */
    private static List<Face> backdrop() {
        double half = Room.HALF_WIDTH;
        Range span = new Range(-half, half);
        List<Face> faces = new ArrayList<>(chequer(span, span, 0, TILE, 0x6B727C, 0x5F666F));
        int[] colours = {0xC3D0DC, 0xC9D8C3, 0xDCCFC0, 0xD3C6D8};
        for (int wall = 0; wall < colours.length; wall++) {
            Rotation turn = Rotation.fromRollPitchYaw(0, 0, wall * Math.PI / 2);
            for (int panel = 0; panel < 2 * half; panel++) {
                double y = panel - half;
                faces.add(new Face(
                        Stream.of(
                                        new Vec3(half, y + 1, 0),
                                        new Vec3(half, y, 0),
                                        new Vec3(half, y, Room.WALL_HEIGHT),
                                        new Vec3(half, y + 1, Room.WALL_HEIGHT))
                                .map(turn::apply)
                                .toList(),
                        Face.dim(colours[wall], panel % 2 == 0 ? 1 : 0.95)));
            }
        }
        return faces;
    }

    private static List<Face> chequer(Range x, Range y, double z, double side, int even, int odd) {
        List<Face> faces = new ArrayList<>();
        for (int i = 0; i < Math.round((x.max() - x.min()) / side); i++) {
            for (int j = 0; j < Math.round((y.max() - y.min()) / side); j++) {
                faces.add(Face.level(
                        new Range(x.min() + i * side, x.min() + (i + 1) * side),
                        new Range(y.min() + j * side, y.min() + (j + 1) * side),
                        z,
                        (i + j) % 2 == 0 ? even : odd));
            }
        }
        return faces;
    }
}
