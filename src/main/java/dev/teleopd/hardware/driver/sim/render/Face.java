package dev.teleopd.hardware.driver.sim.render;

import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A flat, convex polygon, counter-clockwise as seen from its outside. */
record Face(List<Vec3> corners, int rgb) {
    private static final int ROUND_SIDES = 14;
    private static final int SPHERE_BANDS = 6;
    private static final Vec3 LIGHT = new Vec3(-0.35, 0.45, 0.82).unit();

    Vec3 normal() {
        return corners.get(2)
                .minus(corners.get(0))
                .cross(corners.get(corners.size() - 1).minus(corners.get(1)))
                .unit();
    }

    /** A level rectangle that faces up. */
    static Face level(Range x, Range y, double z, int rgb) {
        return new Face(
                List.of(
                        new Vec3(x.min(), y.min(), z),
                        new Vec3(x.max(), y.min(), z),
                        new Vec3(x.max(), y.max(), z),
                        new Vec3(x.min(), y.max(), z)),
                rgb);
    }

    /** The faces of a solid, each shaded by how it stands to the light. */
    static List<Face> of(Solid solid) {
        int sides = solid.shape() == Solid.Shape.BOX ? 4 : ROUND_SIDES;
        int bands = solid.shape() == Solid.Shape.SPHERE ? SPHERE_BANDS : 1;
        List<List<Vec3>> rings = new ArrayList<>();
        for (int band = 0; band <= bands; band++) {
            double latitude = Math.PI * ((double) band / bands - 0.5);
            double radius =
                    switch (solid.shape()) {
                        case BOX -> Math.sqrt(2);
                        case CYLINDER -> 1;
                        case SPHERE -> Math.max(0.1, Math.cos(latitude));
                    };
            rings.add(ring(solid, sides, radius, Math.sin(latitude)));
        }
        List<Face> faces = new ArrayList<>();
        for (int band = 0; band < bands; band++) {
            List<Vec3> low = rings.get(band);
            List<Vec3> high = rings.get(band + 1);
            for (int i = 0; i < sides; i++) {
                int next = (i + 1) % sides;
                faces.add(lit(List.of(low.get(i), low.get(next), high.get(next), high.get(i)), solid.rgb()));
            }
        }
        Collections.reverse(rings.get(0));
        faces.add(lit(rings.get(0), solid.rgb()));
        faces.add(lit(rings.get(bands), solid.rgb()));
        return faces;
    }

    static Face lit(List<Vec3> corners, int rgb) {
        return new Face(
                corners, dim(rgb, 0.72 + 0.3 * new Face(corners, rgb).normal().dot(LIGHT)));
    }

    static int dim(int rgb, double brightness) {
        int level = (int) (256 * Math.min(1, brightness));
        return ((((rgb & 0xFF00FF) * level) >>> 8) & 0xFF00FF) | ((((rgb & 0xFF00) * level) >>> 8) & 0xFF00);
    }

    private static List<Vec3> ring(Solid solid, int sides, double radius, double height) {
        Vec3 half = solid.size().times(0.5);
        List<Vec3> ring = new ArrayList<>();
        for (int i = 0; i < sides; i++) {
            double angle = 2 * Math.PI * (i + 0.5) / sides;
            ring.add(solid.pose()
                    .apply(new Vec3(
                            half.x() * radius * Math.cos(angle),
                            half.y() * radius * Math.sin(angle),
                            half.z() * height)));
        }
        return ring;
    }
}
