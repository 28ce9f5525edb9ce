package dev.teleopd.control.tracking;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.Side;
import dev.teleopd.testing.Astra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Made-up marker frames of both handles, with stickers askew, noise, stray corners and flickering markers. */
final class Film {
    private static final double STICKER_METRES = 0.0004;
    private static final double NOISE_PIXELS = 0.2;

    private final Random random;
    private final Map<Side, Map<Integer, List<Vec3>>> real = new EnumMap<>(Side.class);

    Film(long seed) {
        random = new Random(seed);
        real.put(Side.LEFT, askew(Astra.HANDLE.left()));
        real.put(Side.RIGHT, askew(Astra.HANDLE.right()));
    }

    /** At rest for two seconds, then reaching about at up to half a metre a second. */
    static Pose truth(Side side, double seconds) {
        double time = Math.max(0, seconds - 2);
        Vec3 sway = new Vec3(1 - Math.cos(4 * time), 1 - Math.cos(3 * time), 1 - Math.cos(5 * time));
        return new Pose(new Vec3(side == Side.LEFT ? 0.1 : -0.2, -0.04, 0.55), Astra.UPRIGHT)
                .moved(sway.times(0.06), new Vec3(0.2 * sway.y(), 0.4 * sway.z(), -0.2 * sway.x()));
    }

    /** The most frontal markers come first. */
    List<MarkerFrame.Marker> markers(Side side, Pose pose) {
        List<MarkerFrame.Marker> markers = new ArrayList<>();
        for (MarkerFrame.Marker marker : Astra.markers(real.get(side), pose)) {
            if (markers.size() < 4 || random.nextInt(4) > 0) {
                markers.add(new MarkerFrame.Marker(
                        marker.id(),
                        marker.corners().stream()
                                .map(value ->
                                        value + random.nextGaussian(0, random.nextInt(50) == 0 ? 2.5 : NOISE_PIXELS))
                                .toList()));
            }
        }
        return markers;
    }

    MarkerFrame frame(double seconds) {
        return new MarkerFrame(
                Astra.LENS,
                Arrays.stream(Side.values())
                        .flatMap(side -> markers(side, truth(side, seconds)).stream())
                        .toList());
    }

    private Map<Integer, List<Vec3>> askew(Map<Integer, List<Vec3>> designed) {
        Map<Integer, List<Vec3>> stuck = new TreeMap<>();
        designed.forEach((id, corners) -> {
            Vec3 normal = corners.get(0).plus(corners.get(2)).unit();
            Vec3 right = corners.get(1).minus(corners.get(0)).unit();
            Vec3 shift = right.times(random.nextGaussian())
                    .plus(normal.cross(right).times(random.nextGaussian()))
                    .times(STICKER_METRES);
            stuck.put(
                    id,
                    corners.stream()
                            .map(
                                    new Pose(shift, Rotation.fromVector(normal.times(random.nextGaussian(0, 0.017))))
                                            ::apply)
                            .toList());
        });
        return stuck;
    }
}
