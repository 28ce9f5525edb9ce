package dev.teleopd.geometry;

/**
 * A primitive shape, centred on its pose.
 *
 * @param size the extent along each axis; a cylinder's axis is z
 * @param rgb the colour as {@code 0xRRGGBB}
 */
public record Solid(Shape shape, Pose pose, Vec3 size, int rgb) {
    /** The primitives of URDF. */
    public enum Shape {
        BOX,
        CYLINDER,
        SPHERE
    }

    public static Solid box(Box box, int rgb) {
        return new Solid(Shape.BOX, new Pose(box.centre(), Rotation.IDENTITY), box.size(), rgb);
    }

    /** The same solid, seen from a frame in which its present frame has the given pose. */
    public Solid placedAt(Pose frame) {
        return new Solid(shape, frame.times(pose), size, rgb);
    }
}
