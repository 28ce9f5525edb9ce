package dev.teleopd.geometry;

import static dev.teleopd.geometry.UrdfXml.child;
import static dev.teleopd.geometry.UrdfXml.children;
import static dev.teleopd.geometry.UrdfXml.numbers;
import static dev.teleopd.geometry.UrdfXml.origin;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.w3c.dom.Element;

/** What only a physics engine needs of a URDF. A faulty value counts as missing, since it must not stop a real robot. */
final class UrdfPhysics {
    /** A mass without a possible inertia is taken to lie this far from each axis. */
    private static final double DEFAULT_RADIUS_METRES = 0.02;

    private UrdfPhysics() {}

    static double effort(Element limit) {
        return unlessFaulty(() -> Optional.of(Math.max(0, number(limit, "effort"))))
                .orElse(0.0);
    }

    static List<Solid> collisions(Element link) {
        return children(link, "collision").stream()
                .flatMap(collision -> unlessFaulty(() -> UrdfShapes.solid(collision, 0)).stream())
                .toList();
    }

    static Optional<Inertial> inertial(Element link) {
        return unlessFaulty(() -> Optional.of(read(child(link, "inertial")))).filter(given -> given.mass() > 0);
    }

    private static Inertial read(Element inertial) {
        double mass = number(child(inertial, "mass"), "value");
        Element inertia = child(inertial, "inertia");
        Inertial given = new Inertial(
                mass,
                origin(inertial),
                new Vec3(number(inertia, "ixx"), number(inertia, "iyy"), number(inertia, "izz")),
                new Vec3(number(inertia, "ixy"), number(inertia, "ixz"), number(inertia, "iyz")));
        double moment = mass * DEFAULT_RADIUS_METRES * DEFAULT_RADIUS_METRES;
        return given.isPossible()
                ? given
                : new Inertial(mass, given.pose(), new Vec3(moment, moment, moment), Vec3.ZERO);
    }

    private static double number(Element element, String attribute) {
        return numbers(element, attribute, 0)[0];
    }

    private static <T> Optional<T> unlessFaulty(Supplier<Optional<T>> reader) {
        try {
            return reader.get();
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
