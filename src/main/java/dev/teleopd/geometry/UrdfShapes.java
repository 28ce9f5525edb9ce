package dev.teleopd.geometry;

import static dev.teleopd.geometry.UrdfXml.child;
import static dev.teleopd.geometry.UrdfXml.children;
import static dev.teleopd.geometry.UrdfXml.numbers;
import static dev.teleopd.geometry.UrdfXml.origin;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.w3c.dom.Element;

/** How a link looks. One that is drawn by a mesh gets its collision primitives instead, or rods to its joints. */
final class UrdfShapes {
    private static final int GREY = 0x9AA0A6;
    private static final double ROD_DIAMETER = 0.03;

    private UrdfShapes() {}

    static List<Solid> solids(Element link, List<Joint> joints, Map<String, Integer> palette) {
        List<Element> visuals = children(link, "visual");
        List<Solid> solids = new ArrayList<>();
        visuals.forEach(visual -> solid(visual, rgb(visual, palette)).ifPresent(solids::add));
        if (solids.isEmpty() && !visuals.isEmpty()) {
            int rgb = rgb(visuals.get(0), palette);
            children(link, "collision")
                    .forEach(collision -> solid(collision, rgb).ifPresent(solids::add));
            if (solids.isEmpty()) {
                solids.add(new Solid(Solid.Shape.SPHERE, Pose.IDENTITY, new Vec3(1, 1, 1).times(ROD_DIAMETER), rgb));
                joints.stream()
                        .filter(joint -> joint.parent().equals(link.getAttribute("name")))
                        .map(joint -> joint.origin().position())
                        .filter(end -> end.norm() > ROD_DIAMETER)
                        .forEach(end -> solids.add(rod(end, rgb)));
            }
        }
        return List.copyOf(solids);
    }

    static OptionalInt colour(Element material) {
        Element colour = child(material, "color");
        if (!colour.hasAttribute("rgba")) {
            return OptionalInt.empty();
        }
        double[] rgba = numbers(colour, "rgba", 0, 0, 0, 1);
        int rgb = 0;
        for (int i = 0; i < 3; i++) {
            rgb = (rgb << 8) | (int) Math.round(255 * Range.UNIT.clamp(rgba[i]));
        }
        return OptionalInt.of(rgb);
    }

    private static Solid rod(Vec3 end, int rgb) {
        Rotation alongRod = Rotation.fromRollPitchYaw(
                0, Math.atan2(Math.hypot(end.x(), end.y()), end.z()), Math.atan2(end.y(), end.x()));
        return new Solid(
                Solid.Shape.CYLINDER,
                new Pose(end.times(0.5), alongRod),
                new Vec3(ROD_DIAMETER, ROD_DIAMETER, end.norm()),
                rgb);
    }

    private static int rgb(Element visual, Map<String, Integer> palette) {
        Element material = child(visual, "material");
        return colour(material).orElse(palette.getOrDefault(material.getAttribute("name"), GREY));
    }

    static Optional<Solid> solid(Element visual, int rgb) {
        for (Solid.Shape shape : Solid.Shape.values()) {
            for (Element element :
                    children(child(visual, "geometry"), shape.name().toLowerCase(Locale.ROOT))) {
                double diameter = 2 * numbers(element, "radius", 0)[0];
                double length = numbers(element, "length", diameter)[0];
                Vec3 size = Vec3.of(numbers(element, "size", diameter, diameter, length), 0);
                return Optional.of(new Solid(shape, origin(visual), size, rgb));
            }
        }
        return Optional.empty();
    }
}
