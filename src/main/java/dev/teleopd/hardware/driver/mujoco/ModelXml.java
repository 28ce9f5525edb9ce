package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.geometry.Inertial;
import dev.teleopd.geometry.Joint;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Solid;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.hardware.driver.sim.Room;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the robot and the room as MJCF, MuJoCo's model format.
 *
 * <p>The state holds the cube, then a mobile base's x, y and yaw, then the moving joints. The controls are the base's three
 * velocities, then the targets of the joints that mimic no other.
 */
final class ModelXml {
    static final double STEP_SECONDS = 0.002;
    static final String CUBE = "cube";
    static final List<String> FURNITURE = List.of("floor", "table", "bin");

    private static final double CUBE_DENSITY = 1000;
    /** In m/s²: the base's drive can do twice what is ever asked of it, and its brake holds it against the arms. */
    private static final double BASE_DRIVE = 5;

    private static final double BASE_BRAKE = 1;
    private static final double BASE_RESPONSE_SECONDS = 0.005;

    /** Two bodies that pass through each other. */
    record Exclusion(String one, String other) {}

    private final PhysicsModel physics;
    private final Workcell cell;
    private final boolean mobile;
    private final double stiffness;

    ModelXml(PhysicsModel physics, Workcell cell, boolean mobile, double stiffness) {
        this.physics = physics;
        this.cell = cell;
        this.mobile = mobile;
        this.stiffness = stiffness;
    }

    /** The prefix keeps a link named world or table apart from the room. */
    static String bodyOf(String link) {
        return "link " + link;
    }

    List<String> geomsOfLink(String link) {
        return geomNames(bodyOf(link), physics.colliders(link).size());
    }

    List<String> geomsOfFurniture(String body) {
        return geomNames(body, furniture(body).size());
    }

    /** Contacts are stiff and friction does not creep, or a squeezed cube would sink into the pads and slide out. */
    String write(Collection<Exclusion> exclusions) {
        return """
                <mujoco>
                <compiler angle="radian" inertiafromgeom="false" balanceinertia="true" boundmass="1e-5" boundinertia="1e-10"/>
                <option timestep="%s" integrator="implicitfast" cone="elliptic" impratio="10"
                    noslip_iterations="10" noslip_tolerance="0"/>
                <default>
                <geom condim="4" friction="1 0.005" solref="0.005 1" solimp="0.98 0.995 0.001"/>
                <joint solreflimit="0.005 1"/>
                <equality solref="0.005 1" solimp="0.98 0.995 0.001"/>
                </default>
                <worldbody>%s</worldbody>
                <contact>%s</contact>
                <equality>%s</equality>
                <actuator>%s</actuator>
                </mujoco>
                """.formatted(
                STEP_SECONDS,
                room() + cube() + robot(),
                joined(exclusions.stream().map(pair -> tag("exclude", "body1", pair.one(), "body2", pair.other()))),
                joined(physics.movingJoints().stream().map(ModelXml::coupling)),
                (mobile ? baseDrives() : "")
                        + joined(physics.movingJoints().stream()
                                .filter(joint -> joint.mimic() == null)
                                .map(this::servo)));
    }

    private List<Solid> furniture(String body) {
        return switch (body) {
            case "floor" -> Room.floorAndWalls();
            case "table" ->
                Stream.concat(Stream.of(Solid.box(Room.TABLE, 0)), Room.tableLegs().stream())
                        .toList();
            default -> Room.bin(cell.bin());
        };
    }

    private String room() {
        return joined(FURNITURE.stream().map(name -> body(name, Pose.IDENTITY, geoms(name, furniture(name)))));
    }

    private String cube() {
        Solid cube = new Solid(Solid.Shape.BOX, Pose.IDENTITY, new Vec3(1, 1, 1).times(cell.cubeSide()), 0);
        return body(
                CUBE,
                new Pose(cell.cube(), Rotation.IDENTITY),
                tag("freejoint") + inertial(Inertial.of(cube, CUBE_DENSITY)) + geom(CUBE, cube));
    }

    private String robot() {
        return link(physics.tree().root(), new Pose(cell.robot(), Rotation.IDENTITY), mobile ? baseJoints() : "");
    }

    private String link(String link, Pose origin, String joints) {
        List<String> parts = new ArrayList<>(List.of(joints, geoms(bodyOf(link), physics.colliders(link))));
        // MJCF gives a body one inertial, and a full tensor no rotation, so each is a body of its own.
        physics.masses(link).forEach(mass -> parts.add(body("", mass.pose(), inertial(mass))));
        for (Joint joint : physics.jointsFrom(link)) {
            Joint.Mimic mimic = joint.mimic();
            parts.add(
                    physics.movingJoints().contains(joint)
                            ? link(joint.child(), joint.origin(), joint(joint))
                            : link(joint.child(), joint.parentFromChild(mimic == null ? 0 : mimic.offset()), ""));
        }
        return body(bodyOf(link), origin, joined(parts.stream()));
    }

    private String joint(Joint joint) {
        boolean limited = joint.mimic() == null && Double.isFinite(joint.range().max());
        return tag(
                "joint",
                "name",
                "joint " + joint.name(),
                "type",
                joint.kind() == Joint.Kind.PRISMATIC ? "slide" : "hinge",
                "axis",
                numbers(joint.axis()),
                "armature",
                numbers(ServoModel.of(joint, physics, stiffness).rotorInertia()),
                "range",
                limited ? numbers(joint.range().min(), joint.range().max()) : "");
    }

    private String servo(Joint joint) {
        ServoModel servo = ServoModel.of(joint, physics, stiffness);
        return tag(
                "position",
                "joint",
                "joint " + joint.name(),
                "kp",
                numbers(servo.stiffness()),
                "dampratio",
                "1",
                "forcerange",
                numbers(-servo.maxEffort(), servo.maxEffort()));
    }

    private static String coupling(Joint joint) {
        Joint.Mimic mimic = joint.mimic();
        return mimic == null
                ? ""
                : tag(
                        "joint",
                        "joint1",
                        "joint " + joint.name(),
                        "joint2",
                        "joint " + mimic.joint(),
                        "polycoef",
                        numbers(mimic.offset(), mimic.multiplier(), 0, 0, 0));
    }

    /** The base glides without wheels. The added inertia lets the same drive and brake serve for turning. */
    private String baseJoints() {
        String brake = numbers(BASE_BRAKE * physics.totalMass());
        return tag("joint", "name", "x", "type", "slide", "axis", "1 0 0", "frictionloss", brake)
                + tag("joint", "name", "y", "type", "slide", "axis", "0 1 0", "frictionloss", brake)
                + tag(
                        "joint",
                        "name",
                        "yaw",
                        "axis",
                        "0 0 1",
                        "frictionloss",
                        brake,
                        "armature",
                        numbers(physics.totalMass() / 2));
    }

    private String baseDrives() {
        double force = BASE_DRIVE * physics.totalMass();
        return joined(Stream.of("x", "y", "yaw")
                .map(name -> tag(
                        "velocity",
                        "joint",
                        name,
                        "kv",
                        numbers(physics.totalMass() / BASE_RESPONSE_SECONDS),
                        "forcerange",
                        numbers(-force, force))));
    }

    private static List<String> geomNames(String body, int count) {
        return IntStream.range(0, count).mapToObj(i -> i + " of " + body).toList();
    }

    private static String geoms(String body, List<Solid> solids) {
        List<String> names = geomNames(body, solids.size());
        return joined(IntStream.range(0, solids.size()).mapToObj(i -> geom(names.get(i), solids.get(i))));
    }

    private static String geom(String name, Solid solid) {
        Vec3 half = solid.size().times(0.5);
        return tag(
                "geom",
                "name",
                name,
                "pos",
                numbers(solid.pose().position()),
                "quat",
                numbers(solid.pose().rotation()),
                "type",
                solid.shape().name().toLowerCase(Locale.ROOT),
                "size",
                switch (solid.shape()) {
                    case BOX -> numbers(half);
                    case CYLINDER -> numbers(half.x(), half.z());
                    case SPHERE -> numbers(half.x());
                });
    }

    private static String inertial(Inertial inertial) {
        return tag(
                "inertial",
                "pos",
                "0 0 0",
                "mass",
                numbers(inertial.mass()),
                "fullinertia",
                numbers(inertial.moments()) + " " + numbers(inertial.products()));
    }

    private static String body(String name, Pose pose, String content) {
        return "<body" + attributes("name", name, "pos", numbers(pose.position()), "quat", numbers(pose.rotation()))
                + ">\n" + content + "</body>\n";
    }

    private static String tag(String name, String... namesAndValues) {
        return "<" + name + attributes(namesAndValues) + "/>\n";
    }

    /** An empty value leaves its attribute out. */
    private static String attributes(String... namesAndValues) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            String value = namesAndValues[i + 1]
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace("\"", "&quot;");
            if (!value.isEmpty()) {
                text.append(' ')
                        .append(namesAndValues[i])
                        .append("=\"")
                        .append(value)
                        .append('"');
            }
        }
        return text.toString();
    }

    private static String numbers(Vec3 vector) {
        return numbers(vector.x(), vector.y(), vector.z());
    }

    private static String numbers(Rotation rotation) {
        return numbers(rotation.w(), rotation.x(), rotation.y(), rotation.z());
    }

    private static String numbers(double... values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" "));
    }

    private static String joined(Stream<String> parts) {
        return parts.collect(Collectors.joining());
    }
}
