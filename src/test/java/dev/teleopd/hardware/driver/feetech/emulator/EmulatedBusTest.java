package dev.teleopd.hardware.driver.feetech.emulator;

import static dev.teleopd.hardware.driver.feetech.emulator.Register.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EmulatedBusTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
    private static final String PING = "FF FF 01 02 01 FB";
    private static final String DONE = "FF FF 01 02 00 FC";
    private double now;
    private EmulatedBus bus = EmulatedBus.follower(() -> now, Condition.CALIBRATED);

    private String send(String request) {
        return bus.receive(HEX.parseHex(request)).stream()
                .map(reply -> HEX.formatHex(reply.bytes()))
                .collect(Collectors.joining(" "));
    }

    private String write(int id, Register register, int value) {
        byte[] memory = new byte[256];
        register.encode(memory, value);
        byte[] parameters = new byte[1 + register.size];
        parameters[0] = (byte) register.address;
        System.arraycopy(memory, register.address, parameters, 1, register.size);
        return send(HEX.formatHex(Wire.reply(id, 3, parameters)));
    }

    @Test
    void answersThePacketsThatLeRobotSends() {
        assertThat(send("FF FF 01 04 02 03 02 F3")).isEqualTo("FF FF 01 04 00 09 03 EE");
        assertThat(send("FF FF 01 05 03 1F 64 08 6B")).isEqualTo(DONE);
        assertThat(bus.servo(1).get(HOMING_OFFSET)).isEqualTo(-100);
        assertThat(send("FF FF FE 0A 83 2A 02 01 FF 07 02 E8 03 54")).isEmpty();
        assertThat(bus.servo(2).get(GOAL_POSITION)).isEqualTo(1000);
        assertThat(send("FF FF FE 06 82 38 02 01 02 3C")).matches("FF FF 01 04 00 .. .. .. FF FF 02 04 00 .. .. ..");
        assertThat(send("FF FF 01 02 01 FA")).isEmpty();
        assertThat(send("00 FF FF FF 01") + send("02 01 FB")).isEqualTo(DONE);
    }

    @Test
    void aGoalTurnsTorqueOnAndIsClamped() {
        EmulatedServo pan = bus.servo(1);
        pan.set(MAX_POSITION, 2500);
        write(1, GOAL_POSITION, 3000);
        now += 1;
        assertThat(List.of(pan.get(TORQUE_ENABLE), pan.get(POSITION), pan.get(GOAL_POSITION)))
                .containsExactly(1, 2500, 3000);
    }

    @Test
    void torqueActsOnTheStaleGoal() {
        write(1, TORQUE_ENABLE, 1);
        now += 1;
        assertThat(bus.servo(1).angle()).isCloseTo(-1.92, within(0.01));
    }

    @Test
    void aHeldArmSagsAndALimpOneFalls() {
        EmulatedServo elbow = bus.servo(3);
        bus.servo(2).moveByHand(0);
        elbow.moveByHand(0);
        int goal = elbow.get(POSITION);
        write(3, GOAL_POSITION, goal);
        now += 1;
        assertThat(elbow.get(POSITION) - goal).isBetween(5, 20);
        write(3, TORQUE_ENABLE, 0);
        now += 5;
        assertThat(elbow.angle()).isGreaterThan(0.7);
    }

    @Test
    void aGoalVelocityLimitsTheSpeedOfAPositionMove() {
        write(1, GOAL_VELOCITY, 200);
        write(1, GOAL_POSITION, 3000);
        now += 1;
        assertThat(bus.servo(1).get(VELOCITY)).isEqualTo(200);
    }

    @Test
    void wheelsRunOnUntilThePowerGoes() {
        bus = EmulatedBus.lekiwi(() -> now, Condition.CALIBRATED);
        write(7, GOAL_VELOCITY, -300);
        now += 10;
        assertThat(send("FF FF 07 04 02 3A 02 B6")).startsWith("FF FF 07 04 00 2C 81");
        bus.setPowered(false);
        now += 0.1;
        assertThat(bus.servo(7).speed()).isZero();
    }

    @Test
    void positionsWrapUnlessPhaseBit4IsSet() {
        EmulatedServo pan = bus.servo(1);
        pan.set(HOMING_OFFSET, 0);
        int encoder = pan.get(POSITION);
        pan.set(HOMING_OFFSET, encoder < 2048 ? 2047 : -2047);
        int wrapped = pan.get(POSITION);
        pan.set(PHASE, 0x1C);
        assertThat(wrapped).isBetween(0, 4095);
        assertThat(Math.abs(pan.get(POSITION) - wrapped)).isEqualTo(4096);
    }

    @Test
    void anIdIsAnsweredUnderTheOldOneAndKeptOnlyWithTheLockOpen() {
        bus = EmulatedBus.follower(() -> now, Condition.NEW);
        assertThat(send(PING)).isEmpty();
        bus.attachOnly("gripper");
        assertThat(write(1, ID, 6)).isEqualTo(DONE);
        assertThat(send(PING)).isEmpty();
        bus.powerCycle();
        write(1, LOCK, 0);
        write(1, ID, 6);
        bus.powerCycle();
        assertThat(bus.servo("gripper").get(ID)).isEqualTo(6);
    }

    @Test
    void equalIdsCollideAndAnotherRateIsNotHeard() {
        bus.servo(2).set(ID, 1);
        assertThat(Stream.generate(() -> send(PING)).limit(20).distinct())
                .hasSize(2)
                .contains(DONE);
        bus.servo(2).set(BAUD_INDEX, 4);
        bus.setBaud(115_200);
        assertThat(send(PING)).isEqualTo(DONE);
        bus.setBaud(57_600);
        assertThat(send(PING)).isEmpty();
    }

    @Test
    void squeezingAnObjectOverloadsUnlessTheTorqueIsLimited() {
        EmulatedServo gripper = bus.servo("gripper");
        gripper.moveByHand(1);
        gripper.blockAt(0.6);
        write(6, GOAL_POSITION, 0);
        now += 1;
        assertThat(List.of(gripper.get(LOAD), gripper.get(STATUS))).containsExactly(500, 0);
        now += 2;
        assertThat(List.of(gripper.get(LOAD), gripper.get(STATUS))).containsExactly(200, 32);
        write(6, TORQUE_LIMIT, 240);
        now += 5;
        assertThat(List.of(gripper.get(LOAD), gripper.get(STATUS))).containsExactly(240, 0);
        assertThat(gripper.angle()).isEqualTo(0.6);
    }

    @Test
    void heatAndLowVoltageAreInTheErrorByteAndTurnTorqueOff() {
        write(1, GOAL_POSITION, 2000);
        bus.servo(1).setTemperature(75);
        bus.servo(1).setVoltage(3.5);
        now += 0.01;
        assertThat(send(PING)).isEqualTo("FF FF 01 02 05 F7");
        assertThat(bus.servo(1).hasTorque()).isFalse();
    }

    @Test
    void faultsSpoilAsManyRepliesAsAsked() {
        for (Fault fault : List.of(Fault.BAD_CHECKSUM, Fault.SHORT, Fault.NOISE, Fault.LOST)) {
            bus.inject(fault, 1, 1);
            assertThat(send(PING)).isNotEqualTo(DONE);
            assertThat(send(PING)).isEqualTo(DONE);
        }
        bus.inject(Fault.LATE, EmulatedBus.ANY_ID, 1);
        assertThat(bus.receive(HEX.parseHex(PING)).get(0).due()).isCloseTo(0.08, within(0.005));
    }
}
