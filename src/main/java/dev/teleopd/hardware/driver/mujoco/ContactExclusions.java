package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.control.profile.RobotProfile;
import dev.teleopd.geometry.Joint;
import dev.teleopd.hardware.driver.mujoco.Engine.GeomPair;
import dev.teleopd.hardware.driver.mujoco.ModelXml.Exclusion;
import dev.teleopd.support.ConfigException;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the bodies that must not collide. A URDF's shapes overlap by design: those of neighbouring links, and often
 * those of the first links and the surface that the robot stands on.
 */
final class ContactExclusions {
    private static final int MIN_JOINTS_BETWEEN_COLLIDING_LINKS = 4;
    private static final double TOUCHING_METRES = 0.001;

    private ContactExclusions() {}

    /** The engine holds the model without exclusions, with the robot at home. */
    static List<Exclusion> find(RobotProfile profile, PhysicsModel physics, ModelXml model, Engine atHome) {
        List<String> links = physics.tree().links().stream()
                .filter(link -> !physics.colliders(link).isEmpty())
                .toList();
        List<Exclusion> found = new ArrayList<>();
        for (int i = 0; i < links.size(); i++) {
            String link = links.get(i);
            List<String> geoms = model.geomsOfLink(link);
            for (String other : links.subList(0, i)) {
                if (physics.jointsBetween(link, other) < MIN_JOINTS_BETWEEN_COLLIDING_LINKS
                        || touch(atHome, geoms, model.geomsOfLink(other))) {
                    found.add(new Exclusion(ModelXml.bodyOf(link), ModelXml.bodyOf(other)));
                }
            }
            for (String furniture : ModelXml.FURNITURE) {
                if (touch(atHome, geoms, model.geomsOfFurniture(furniture))) {
                    if (isOfAHand(link, profile)) {
                        throw new ConfigException("MuJoCo cannot simulate " + profile.name() + ": at home its link "
                                + link + " is in the " + furniture + "; change the profile's home or sim_position");
                    }
                    found.add(new Exclusion(ModelXml.bodyOf(link), furniture));
                }
            }
        }
        return found;
    }

    static boolean touch(Engine engine, List<String> some, List<String> others) {
        List<GeomPair> pairs = some.stream()
                .flatMap(one -> others.stream().map(other -> new GeomPair(one, other)))
                .toList();
        return !engine.nearerThan(TOUCHING_METRES, pairs).isEmpty();
    }

    private static boolean isOfAHand(String link, RobotProfile profile) {
        List<Joint> carrying = profile.tree().chainTo(link).movingJoints();
        return profile.arms().values().stream()
                .anyMatch(arm -> carrying.containsAll(arm.chain().movingJoints()));
    }
}
