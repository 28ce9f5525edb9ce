package dev.teleopd.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PoseTest {
    @Provide
    Arbitrary<Pose> poses() {
        return Arbitraries.doubles()
                .between(-3.2, 3.2)
                .ofScale(6)
                .array(double[].class)
                .ofSize(6)
                .map(v -> new Pose(Vec3.of(v, 0), Rotation.fromVector(Vec3.of(v, 3))));
    }

    @Property(seed = "1")
    boolean compositionIsAssociative(@ForAll("poses") Pose a, @ForAll("poses") Pose b, @ForAll("poses") Pose c) {
        return a.times(b).times(c).isNear(a.times(b.times(c)), 1e-9, 1e-9);
    }

    @Property(seed = "2")
    boolean theInverseUndoes(@ForAll("poses") Pose a, @ForAll("poses") Pose b) {
        return a.times(a.inverse()).isNear(Pose.IDENTITY, 1e-9, 1e-9)
                && a.inverse().apply(a.apply(b.position())).distanceTo(b.position()) < 1e-9;
    }

    @Property(seed = "3")
    boolean rotationVectorsRoundTrip(@ForAll("poses") Pose a) {
        Vec3 vector = a.rotation().toVector();
        return vector.norm() <= Math.PI + 1e-9 && Rotation.fromVector(vector).angleTo(a.rotation()) < 1e-9;
    }

    @Property(seed = "4")
    void aStepTowardIsAsLongAsAllowedAndOnTheWay(@ForAll("poses") Pose from, @ForAll("poses") Pose to) {
        Pose step = from.toward(to, 0.5, 0.4);
        assertThat(from.distanceTo(step)).isCloseTo(Math.min(0.5, from.distanceTo(to)), within(1e-9));
        assertThat(from.angleTo(step)).isCloseTo(Math.min(0.4, from.angleTo(to)), within(1e-9));
        assertThat(from.distanceTo(step) + step.distanceTo(to)).isCloseTo(from.distanceTo(to), within(1e-9));
        assertThat(from.angleTo(step) + step.angleTo(to)).isCloseTo(from.angleTo(to), within(1e-9));
    }

    @Example
    void rotationsAreRightHandedAndRollComesFirst() {
        assertThat(Rotation.fromRollPitchYaw(0, 0, Math.PI / 2).apply(Vec3.X).distanceTo(Vec3.Y))
                .isLessThan(1e-12);
        assertThat(Rotation.fromRollPitchYaw(Math.PI / 2, 0, Math.PI / 2)
                        .apply(Vec3.Y)
                        .distanceTo(Vec3.Z))
                .isLessThan(1e-12);
    }

    @Example
    void noPoseIsEverNotFinite() {
        assertThatThrownBy(() -> Pose.at(0, Double.NaN, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> new Rotation(0, 0, 0, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> new Rotation(Double.POSITIVE_INFINITY, 0, 0, 0))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
