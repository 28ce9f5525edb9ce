package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.List;

/** A marker on the handle. It lies on its face, but may be shifted and turned on it, and look a little too small. */
final class HandleMarker {
    /** Shift along the top edge, shift along the side, turn, and growth; all as the metres that a corner moves. */
    static final int FREEDOMS = 4;

    /** How well a careful hand places a sticker. */
    private static final double PLACING_METRES = 0.0005;
    /** Ink spreads, and blur rounds the corners off. */
    private static final double GROWTH_METRES = 0.00015;

    /** Where this sticker's freedoms start among those of the whole handle. */
    final int firstFreedom;

    final double edge;
    /** The corners where they are believed to be. */
    final Vec3[] corners;

    private final List<Vec3> designed;
    private final Vec3[][] directions = new Vec3[4][];
    private final Vec3 normal;

    HandleMarker(int index, List<Vec3> designed) {
        this.firstFreedom = FREEDOMS * index;
        this.designed = designed;
        this.corners = designed.toArray(Vec3[]::new);
        Vec3 right = designed.get(1).minus(designed.get(0));
        Vec3 up = designed.get(0).minus(designed.get(3));
        Vec3 centre = designed.get(0).plus(designed.get(2)).times(0.5);
        this.edge = right.norm();
        this.normal = right.cross(up).unit();
        for (int i = 0; i < 4; i++) {
            Vec3 outward = designed.get(i).minus(centre).unit();
            directions[i] = new Vec3[] {right.unit(), up.unit(), normal.cross(outward), outward};
        }
    }

    /** How large one of a handle's freedoms usually is. */
    static double usualOffset(int freedom) {
        return freedom % FREEDOMS == FREEDOMS - 1 ? GROWTH_METRES : PLACING_METRES;
    }

    /** The way a corner moves with one of the freedoms. */
    Vec3 direction(int corner, int freedom) {
        return directions[corner][freedom];
    }

    void place(double[] allOffsets) {
        for (int i = 0; i < 4; i++) {
            corners[i] = designed.get(i);
            for (int freedom = 0; freedom < FREEDOMS; freedom++) {
                corners[i] = corners[i].plus(directions[i][freedom].times(allOffsets[firstFreedom + freedom]));
            }
        }
    }

    boolean facesCamera(Pose cameraFromHandle) {
        // A little beyond edge-on is allowed: the pose is not exact.
        return cameraFromHandle
                        .rotation()
                        .apply(normal)
                        .dot(cameraFromHandle.apply(corners[0]).unit())
                < 0.1;
    }
}
