package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;

/** A differential base with limited acceleration, which stops by itself when its commands cease. */
final class SimBase {
    private static final double ACCELERATION = 2;
    private static final double TURN_ACCELERATION = 4;
    private static final double COMMAND_TIMEOUT = 0.3;

    private Pose pose;
    private double wantedLinear;
    private double wantedAngular;
    private double commandAge;
    private double linear;
    private double angular;

    SimBase(Vec3 position) {
        pose = new Pose(position, Rotation.IDENTITY);
    }

    RobotState addTo(RobotState state) {
        return state.withBase(
                linear,
                angular,
                pose.position().x(),
                pose.position().y(),
                pose.rotation().toVector().z());
    }

    Pose worldFromBase() {
        return pose;
    }

    void drive(double metresPerSecond, double radiansPerSecond) {
        wantedLinear = metresPerSecond;
        wantedAngular = radiansPerSecond;
        commandAge = 0;
    }

    /** Returns false if something is in the way. */
    boolean step(double seconds) {
        commandAge += seconds;
        if (commandAge > COMMAND_TIMEOUT) {
            drive(0, 0);
        }
        linear = SimWorld.approach(linear, wantedLinear, ACCELERATION * seconds);
        angular = SimWorld.approach(angular, wantedAngular, TURN_ACCELERATION * seconds);
        Vec3 shift = pose.rotation().apply(Vec3.X).times(linear * seconds);
        boolean free = Room.hasRoomForBase(pose.position().plus(shift));
        if (!free) {
            linear = 0;
        }
        pose = pose.moved(free ? shift : Vec3.ZERO, Vec3.Z.times(angular * seconds));
        return free;
    }
}
