package dev.teleopd.hardware.driver.sim;

import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Rotation;
import dev.teleopd.geometry.Vec3;
import dev.teleopd.robot.RobotState;

/** A base with limited acceleration, which stops by itself when its commands cease. */
final class SimBase {
    private static final double ACCELERATION = 2;
    private static final double TURN_ACCELERATION = 4;
    private static final double COMMAND_TIMEOUT = 0.3;

    private Pose pose;
    private Vec3 wantedVelocity = Vec3.ZERO;
    private double wantedAngular;
    private double commandAge;
    private Vec3 velocity = Vec3.ZERO;
    private double angular;

    SimBase(Vec3 position) {
        pose = new Pose(position, Rotation.IDENTITY);
    }

    RobotState addTo(RobotState state) {
        return state.withLateral(velocity.y())
                .withBase(
                        velocity.x(),
                        angular,
                        pose.position().x(),
                        pose.position().y(),
                        pose.rotation().toVector().z());
    }

    Pose worldFromBase() {
        return pose;
    }

    void drive(double forward, double left, double turn) {
        wantedVelocity = new Vec3(forward, left, 0);
        wantedAngular = turn;
        commandAge = 0;
    }

    /** Returns false if something is in the way. */
    boolean step(double seconds) {
        commandAge += seconds;
        if (commandAge > COMMAND_TIMEOUT) {
            drive(0, 0, 0);
        }
        velocity = velocity.plus(wantedVelocity.minus(velocity).atMost(ACCELERATION * seconds));
        angular = SimWorld.approach(angular, wantedAngular, TURN_ACCELERATION * seconds);
        Vec3 shift = pose.rotation().apply(velocity).times(seconds);
        boolean free = Room.hasRoomForBase(pose.position().plus(shift));
        if (!free) {
            velocity = Vec3.ZERO;
        }
        pose = pose.moved(free ? shift : Vec3.ZERO, Vec3.Z.times(angular * seconds));
        return free;
    }
}
