package dev.teleopd.geometry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.teleopd.testing.FuzzSeeds;
import java.util.List;

/** A URDF. */
public final class UrdfFuzz {
    private UrdfFuzz() {}

    public static List<byte[]> seeds() {
        return FuzzSeeds.of("""
                <robot name="r"><material name="m"><color rgba="1 0 0 1"/></material>
                <link name="a"><visual><origin xyz="0 0 1" rpy="0 1 0"/><geometry><box size="1 1 1"/></geometry><material name="m"/></visual></link>
                <link name="b"><visual><geometry><mesh filename="b.stl"/></geometry></visual><collision><geometry><cylinder radius="1" length="2"/></geometry></collision></link>
                <link name="c"><visual><geometry><sphere radius="1"/></geometry></visual></link>
                <joint name="j" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/><limit lower="-1" upper="1" velocity="2"/></joint>
                <joint name="k" type="prismatic"><parent link="b"/><child link="c"/><origin xyz="1 0 0"/><limit lower="0" upper="1"/><mimic joint="j" multiplier="2" offset="1"/></joint>
                </robot>
                """);
    }

    public static void fuzzerTestOneInput(byte[] data) {
        try {
            Urdf.parse(new String(data, UTF_8));
        } catch (IllegalArgumentException refused) {
            if (refused.getClass() != IllegalArgumentException.class || refused.getMessage() == null) {
                throw refused;
            }
        }
    }
}
