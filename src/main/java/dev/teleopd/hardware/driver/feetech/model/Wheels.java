package dev.teleopd.hardware.driver.feetech.model;

import dev.teleopd.hardware.driver.feetech.bus.ServoBus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A base on omni wheels, each at the same distance from its centre. Velocities are forward, left and turning left. */
public final class Wheels {
    private static final double MAX_TICKS_PER_SECOND = 3000;

    /** {@code x} and {@code y} are the direction in which it rolls the base when its servo turns forward. */
    public record Wheel(BusProfile.Servo servo, double x, double y) {}

    private final List<Wheel> wheels;
    private final DMatrixRMaj ticksFromVelocity;
    private final DMatrixRMaj velocityFromTicks;

    Wheels(List<Wheel> wheels, double radius, double distance) {
        this.wheels = wheels;
        this.ticksFromVelocity = new DMatrixRMaj(wheels.stream()
                .map(wheel -> new double[] {wheel.x(), wheel.y(), distance})
                .toArray(double[][]::new));
        CommonOps_DDRM.scale(ServoBus.TICKS_PER_TURN / (2 * Math.PI * radius), ticksFromVelocity);
        this.velocityFromTicks = new DMatrixRMaj(3, wheels.size());
        CommonOps_DDRM.pinv(ticksFromVelocity, velocityFromTicks);
    }

    public List<BusProfile.Servo> servos() {
        return wheels.stream().map(Wheel::servo).toList();
    }

    /** Ticks a second, by id. If one wheel would be too fast, all are slowed alike, which keeps the direction. */
    public Map<Integer, Integer> speeds(double forward, double left, double turn) {
        DMatrixRMaj ticks =
                CommonOps_DDRM.mult(ticksFromVelocity, new DMatrixRMaj(new double[] {forward, left, turn}), null);
        double share = Math.min(1, MAX_TICKS_PER_SECOND / CommonOps_DDRM.elementMaxAbs(ticks));
        Map<Integer, Integer> speeds = new LinkedHashMap<>();
        for (int i = 0; i < wheels.size(); i++) {
            speeds.put(wheels.get(i).servo().id(), (int) Math.round(share * ticks.get(i)));
        }
        return speeds;
    }

    /** The inverse of {@link #speeds}. */
    public double[] velocity(IntUnaryOperator speedOfId) {
        double[] ticks = wheels.stream()
                .mapToDouble(wheel -> speedOfId.applyAsInt(wheel.servo().id()))
                .toArray();
        return CommonOps_DDRM.mult(velocityFromTicks, new DMatrixRMaj(ticks), null)
                .getData();
    }
}
