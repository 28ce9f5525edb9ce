package dev.teleopd.hardware.driver.feetech.emulator;

/** What a servo turns: the truth, in the URDF's radians, whatever the registers say. */
public final class Joint {
    public final String name;
    public final double lowerStop;
    public final double upperStop;

    double angle;
    double speed;
    boolean heldByHand;
    private double obstacleBelow = Double.NEGATIVE_INFINITY;
    private double obstacleAbove = Double.POSITIVE_INFINITY;

    /** Torque from outside, as a share of the stall torque. */
    double externalLoad;

    Joint(String name, double lowerStop, double upperStop, double angle) {
        this.name = name;
        this.lowerStop = lowerStop;
        this.upperStop = upperStop;
        this.angle = angle;
    }

    boolean isWheel() {
        return Double.isInfinite(upperStop);
    }

    void blockAt(double obstacle) {
        unblock();
        if (obstacle <= angle) {
            obstacleBelow = obstacle;
        } else {
            obstacleAbove = obstacle;
        }
    }

    void unblock() {
        obstacleBelow = Double.NEGATIVE_INFINITY;
        obstacleAbove = Double.POSITIVE_INFINITY;
    }

    double nearestReachable(double wanted) {
        return Math.max(Math.max(lowerStop, obstacleBelow), Math.min(Math.min(upperStop, obstacleAbove), wanted));
    }
}
