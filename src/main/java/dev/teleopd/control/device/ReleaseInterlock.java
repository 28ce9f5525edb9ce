package dev.teleopd.control.device;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Lets each axis of a device count only once it has been seen at rest since the mode began. */
final class ReleaseInterlock {
    private final BitSet released = new BitSet();

    /** The reading is that of the moment when the mode begins. Without one, any axis may be held. */
    void close(Optional<List<Double>> reading) {
        released.clear();
        reading.ifPresent(this::pass);
    }

    double[] pass(List<Double> axes) {
        double[] passed = new double[axes.size()];
        for (int i = 0; i < passed.length; i++) {
            if (axes.get(i) == 0) {
                released.set(i);
            }
            passed[i] = released.get(i) ? axes.get(i) : 0;
        }
        return passed;
    }
}
