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
record ModelXml(PhysicsModel physics, Workcell cell, boolean mobile, double stiffness) {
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
                joined(exclusions.stream().map(pair -> xml("<exclude body1=%s body2=%s/>", pair.one(), pair.other()))),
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
                xml("<freejoint/>") + inertial(Inertial.of(cube, CUBE_DENSITY)) + geom(CUBE, cube));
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
        return xml(
                "<joint name=%s type=%s axis=%s armature=%s range=%s/>",
                "joint " + joint.name(),
                joint.kind() == Joint.Kind.PRISMATIC ? "slide" : "hinge",
                numbers(joint.axis()),
                ServoModel.of(joint, physics, stiffness).rotorInertia(),
                limited ? numbers(joint.range().min(), joint.range().max()) : "");
    }

    private String servo(Joint joint) {
        ServoModel servo = ServoModel.of(joint, physics, stiffness);
        return xml(
                "<position joint=%s kp=%s dampratio='1' forcerange=%s/>",
                "joint " + joint.name(), servo.stiffness(), numbers(-servo.maxEffort(), servo.maxEffort()));
    }

    private static String coupling(Joint joint) {
        Joint.Mimic mimic = joint.mimic();
        return mimic == null
                ? ""
                : xml(
                        "<joint joint1=%s joint2=%s polycoef=%s/>",
                        "joint " + joint.name(),
                        "joint " + mimic.joint(),
                        numbers(mimic.offset(), mimic.multiplier(), 0, 0, 0));
    }

    /** The base glides without wheels. The added inertia lets the same drive and brake serve for turning. */
    private String baseJoints() {
        double brake = BASE_BRAKE * physics.totalMass();
        return xml("<joint name='x' type='slide' axis='1 0 0' frictionloss=%s/>", brake)
                + xml("<joint name='y' type='slide' axis='0 1 0' frictionloss=%s/>", brake)
                + xml("<joint name='yaw' axis='0 0 1' frictionloss=%s armature=%s/>", brake, physics.totalMass() / 2);
    }

    private String baseDrives() {
        double force = BASE_DRIVE * physics.totalMass();
        double gain = physics.totalMass() / BASE_RESPONSE_SECONDS;
        return joined(Stream.of("x", "y", "yaw")
                .map(name -> xml("<velocity joint=%s kv=%s forcerange=%s/>", name, gain, numbers(-force, force))));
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
        String size =
                switch (solid.shape()) {
                    case BOX -> numbers(half);
                    case CYLINDER -> numbers(half.x(), half.z());
                    case SPHERE -> numbers(half.x());
                };
        String type = solid.shape().name().toLowerCase(Locale.ROOT);
        return xml("<geom name=%s " + placed(solid.pose()) + " type=%s size=%s/>", name, type, size);
    }

    private static String inertial(Inertial inertial) {
        String tensor = numbers(inertial.moments()) + " " + numbers(inertial.products());
        return xml("<inertial pos='0 0 0' mass=%s fullinertia=%s/>", inertial.mass(), tensor);
    }

    private static String body(String name, Pose pose, String content) {
        return xml("<body name=%s " + placed(pose) + ">", name) + content + "</body>\n";
    }

    /** A line with the values quoted and put in. An empty name or range is left out. */
    private static String xml(String template, Object... values) {
        Object[] quoted = Arrays.stream(values)
                .map(value -> value.toString().replace("&", "&amp;").replace("<", "&lt;"))
                .map(text -> '"' + text.replace("\"", "&quot;") + '"')
                .toArray();
        return template.formatted(quoted).replaceAll(" (name|range)=\"\"", "") + "\n";
    }

    private static String numbers(Vec3 vector) {
        return numbers(vector.x(), vector.y(), vector.z());
    }

    private static String placed(Pose pose) {
        Rotation q = pose.rotation();
        return "pos='%s' quat='%s'".formatted(numbers(pose.position()), numbers(q.w(), q.x(), q.y(), q.z()));
    }

    private static String numbers(double... values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" "));
    }

    private static String joined(Stream<String> parts) {
        return parts.collect(Collectors.joining());
    }
}
