package dev.teleopd.hardware.driver.sim;

import dev.teleopd.control.profile.ArmProfile;
import dev.teleopd.geometry.Pose;
import dev.teleopd.geometry.Range;
import dev.teleopd.geometry.Vec3;
import org.jspecify.annotations.Nullable;

/** Two fingers that close along the hand's y axis, and hold a block that they close on. */
final class SimGripper {
    private static final double FINGER_SPEED = 0.15;
    private static final double GRIP_OPENING_METRES = Blocks.SIDE / 2;
    /** How far from the grasp point a block's centre may be, along the fingers and across them, to be caught. */
    private static final Range ALONG = new Range(-0.05, 0.03);

    private static final Range ACROSS = new Range(-0.03, 0.03);

    private final ArmProfile.GripperProfile profile;
    private final Pose toolFromGrasp;
    private double opening;
    private double wanted;
    private Blocks.@Nullable Block block;
    private Pose graspFromBlock = Pose.IDENTITY;

    SimGripper(ArmProfile arm) {
        this.profile = arm.gripper();
        this.toolFromGrasp = new Pose(profile.toolFromGrasp(), arm.toolFromHand());
        this.opening = profile.open();
        this.wanted = opening;
    }

    double opening() {
        return opening;
    }

    boolean isHolding() {
        return block != null;
    }

    void setOpening(double metres) {
        wanted = new Range(0, profile.open()).clamp(metres);
    }

    void release() {
        if (block != null) {
            block.held = false;
            block = null;
        }
    }

    void step(double seconds, Pose worldFromTool, Blocks blocks) {
        Pose worldFromGrasp = worldFromTool.times(toolFromGrasp);
        double next = SimWorld.approach(opening, wanted, FINGER_SPEED * seconds);
        if (next > GRIP_OPENING_METRES) {
            release();
        }
        if (block == null && next < opening && opening >= GRIP_OPENING_METRES) {
            blocks.loose()
                    .filter(loose -> isBetweenFingers(worldFromGrasp.inverse().apply(loose.pose.position())))
                    .findFirst()
                    .ifPresent(loose -> squeeze(loose, worldFromGrasp, next));
        }
        opening = block == null ? next : GRIP_OPENING_METRES;
        if (block != null) {
            block.pose = worldFromGrasp.times(graspFromBlock);
        }
    }

    private boolean isBetweenFingers(Vec3 centre) {
        return ALONG.contains(centre.x()) && ACROSS.contains(centre.z()) && Math.abs(centre.y()) <= opening;
    }

    /** The nearer finger pushes the block to the middle, where both then hold it. */
    private void squeeze(Blocks.Block loose, Pose worldFromGrasp, double nextOpening) {
        Pose local = worldFromGrasp.inverse().times(loose.pose);
        double play = Math.max(0, nextOpening - GRIP_OPENING_METRES);
        double offCentre = local.position().y();
        graspFromBlock = Pose.at(0, new Range(-play, play).clamp(offCentre) - offCentre, 0)
                .times(local);
        loose.pose = worldFromGrasp.times(graspFromBlock);
        if (play == 0) {
            loose.held = true;
            block = loose;
        }
    }
}
