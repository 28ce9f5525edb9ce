package dev.teleopd.hardware.driver.sim.render;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Fills flat polygons through a depth buffer. The camera looks along its x axis, with z up, like a URDF link. */
final class Rasteriser {
    private static final double NEAR = 0.01;
    private static final double HORIZONTAL_FOV_RADIANS = Math.toRadians(92);

    private final int width;
    private final int height;
    private final double focalLength;
    private final int[] pixels;
    /** The inverse depth, which is linear across a flat face. */
    private final float[] inverseDepth;

    private final float[] rowStart;
    private final float[] rowEnd;
    private Pose cameraFromWorld = Pose.IDENTITY;
    private Vec3 eye = Vec3.ZERO;

    /** What is done with the pixels of one row of a face. */
    private interface Span {
        void fill(int from, int to, float firstInverseDepth, float inverseDepthStep);
    }

    Rasteriser(int width, int height) {
        this.width = width;
        this.height = height;
        this.focalLength = width / 2.0 / Math.tan(HORIZONTAL_FOV_RADIANS / 2);
        this.pixels = new int[width * height];
        this.inverseDepth = new float[width * height];
        this.rowStart = new float[height];
        this.rowEnd = new float[height];
    }

    /** {@code 0xRRGGBB}, row by row. */
    int[] pixels() {
        return pixels;
    }

    void clear(Pose worldFromCamera, int rgb) {
        cameraFromWorld = worldFromCamera.inverse();
        eye = worldFromCamera.position();
        Arrays.fill(pixels, rgb);
        Arrays.fill(inverseDepth, 0);
    }

    /** Paints over all that is there and hides nothing that comes later; for backdrops, drawn back to front. */
    void paint(Face face) {
        scan(face, (from, to, first, step) -> Arrays.fill(pixels, from, to, face.rgb()));
    }

    void draw(Face face) {
        scan(face, (from, to, first, step) -> {
            for (int i = from; i < to; i++) {
                float near = first + step * (i - from);
                if (near > inverseDepth[i]) {
                    inverseDepth[i] = near;
                    pixels[i] = face.rgb();
                }
            }
        });
    }

    /** Darkens what was drawn in the face's own plane. The top byte marks pixels that are dark already. */
    void shade(Face face) {
        scan(face, (from, to, first, step) -> {
            for (int i = from; i < to; i++) {
                if (pixels[i] >>> 24 == 0
                        && Math.abs(first + step * (i - from) - inverseDepth[i]) < 0.002f * inverseDepth[i]) {
                    pixels[i] = 0x1000000 | Face.dim(pixels[i], 0.74);
                }
            }
        });
    }

    private void scan(Face face, Span span) {
        Vec3 worldNormal = face.normal();
        double offset = worldNormal.dot(face.corners().get(0).minus(eye));
        if (offset > -1e-6) {
            return;
        }
        List<Vec3> outline = project(face.corners());
        double top = height;
        double bottom = 0;
        for (Vec3 point : outline) {
            top = Math.min(top, point.y());
            bottom = Math.max(bottom, point.y());
        }
        int firstRow = pixelAt(top, height);
        int endRow = pixelAt(bottom, height);
        if (firstRow >= endRow) {
            return;
        }
        Arrays.fill(rowStart, firstRow, endRow, Float.POSITIVE_INFINITY);
        Arrays.fill(rowEnd, firstRow, endRow, Float.NEGATIVE_INFINITY);
        for (int i = 0; i < outline.size(); i++) {
            trace(outline.get(i), outline.get((i + 1) % outline.size()));
        }
        Vec3 plane = cameraFromWorld.rotation().apply(worldNormal).times(1 / offset);
        double step = -plane.y() / focalLength;
        for (int row = firstRow; row < endRow; row++) {
            int from = pixelAt(rowStart[row], width);
            int to = pixelAt(rowEnd[row], width);
            if (from < to) {
                double first = plane.x()
                        + step * (from + 0.5 - width / 2.0)
                        - plane.z() * (row + 0.5 - height / 2.0) / focalLength;
                span.fill(row * width + from, row * width + to, (float) first, (float) step);
            }
        }
    }

    /** The outline in pixels, cut off where it passes behind the camera. */
    private List<Vec3> project(List<Vec3> corners) {
        List<Vec3> outline = new ArrayList<>(corners.size() + 1);
        Vec3 previous = cameraFromWorld.apply(corners.get(corners.size() - 1));
        for (Vec3 corner : corners) {
            Vec3 point = cameraFromWorld.apply(corner);
            if ((previous.x() < NEAR) != (point.x() < NEAR)) {
                outline.add(toPixel(previous.plus(
                        point.minus(previous).times((NEAR - previous.x()) / (point.x() - previous.x())))));
            }
            if (point.x() >= NEAR) {
                outline.add(toPixel(point));
            }
            previous = point;
        }
        return outline;
    }

    private Vec3 toPixel(Vec3 point) {
        return new Vec3(
                width / 2.0 - focalLength * point.y() / point.x(),
                height / 2.0 - focalLength * point.z() / point.x(),
                0);
    }

    private void trace(Vec3 a, Vec3 b) {
        double slope = (b.x() - a.x()) / (b.y() - a.y());
        int endRow = pixelAt(Math.max(a.y(), b.y()), height);
        for (int row = pixelAt(Math.min(a.y(), b.y()), height); row < endRow; row++) {
            float x = (float) (a.x() + slope * (row + 0.5 - a.y()));
            rowStart[row] = Math.min(rowStart[row], x);
            rowEnd[row] = Math.max(rowEnd[row], x);
        }
    }

    /** The first pixel whose centre is at or after the coordinate. */
    private static int pixelAt(double coordinate, int count) {
        return Math.max(0, Math.min(count, (int) Math.ceil(coordinate - 0.5)));
    }
}
