/**
 * An emulated bus of Feetech STS3215 servos. It shares no code with the driver, so that each checks the other.
 *
 * <h2>In a unit test</h2>
 *
 * <pre>{@code
 * EmulatedBus bus = EmulatedBus.follower(clock, Condition.CALIBRATED); // or leader, lekiwi; Kit.build takes a seed
 * for (EmulatedBus.Reply reply : bus.receive(request)) { ... }         // reply.bytes() arrive at reply.due()
 * bus.servo("elbow_flex").moveByHand(0.5);     // stays there until letGo(), or until its torque comes on
 * bus.servo(3).get(Register.GOAL_POSITION);    // also set, angle, speed, hasTorque
 * bus.servo("gripper").blockAt(0.4);           // also setExternalLoad, setTemperature, setVoltage, reverse
 * bus.servo(4).setAttached(false);             // also bus.attachOnly, attachAll, setPowered, powerCycle, setBaud
 * bus.inject(Fault.BAD_CHECKSUM, 2, 5);        // the next five replies from id 2
 * bus.writes();                                // every register written, in order
 * new UsbAdapter(bus, folder.resolve("ttyACM0")); // on a pseudo-terminal, with Clock.system(); unplug(), plug()
 * }</pre>
 *
 * Angles are the radians of the maker's URDF, whose limits are the mechanical stops. Ticks rise with the angle. An arm
 * starts folded, with {@code shoulder_lift} and {@code elbow_flex} on their stops.
 *
 * <h2>What the servos do</h2>
 *
 * The firmware is closed, and no real servo was measured. Where reports differ, this takes the worse case.
 *
 * <ul>
 *   <li>A goal position turns torque on, and so does a goal velocity in mode 1. Torque acts on whatever goal is there: 0
 *       after power-on. Goals are clamped to registers 9 and 11, and register 42 keeps the written value.
 *   <li>There is no watchdog. Wheels turn until they are told otherwise or lose power.
 *   <li>The position is the encoder less the homing offset, and wraps at 0/4095. With phase bit 4 it runs on beyond
 *       both. A servo never takes the short way across the wrap. A new offset moves a joint that has torque.
 *   <li>The lock is closed after power-on. EEPROM writes then take effect, but are lost with the power.
 *   <li>Only register 48 limits the torque. It is copied from 16 at power-on.
 *   <li>A write of the id is answered under the old one. A servo hears only its own baud rate.
 *   <li>Replies from equal ids collide. If they are equal, as to a ping, half of them look like one clean reply.
 *   <li>The loop is proportional, so a joint sags: with P 16, by 1.25 ticks for each 1 % of load, up to about 2 degrees
 *       under the arm's weight. A limp arm falls. Acceleration, D and I are stored and have no effect.
 *   <li>Straining above register 36 for 2 s raises the overload alarm and cuts the torque to 20 %, until the goal asks
 *       for less. Heat above register 13, or a voltage outside 15 and 14, raises its alarm and turns torque off.
 *       Alarms are in each reply's error byte and in register 65. The load's sign is opposite to the motor's effort.
 * </ul>
 *
 * <h2>As a process (Linux)</h2>
 *
 * <pre>
 * checks/support/servo-bus.sh follower:calibrated:/tmp/arms/ttyACM0 leader:uncalibrated:/tmp/arms/ttyACM1
 * </pre>
 *
 * The kits are {@code follower}, {@code leader}, {@code lekiwi} and {@code mujoco}. The last is a follower whose joints
 * MuJoCo moves, on a table with a cube; the others have springs without inertia or collisions.
 *
 * <p>It prints <code>{"ready":true}</code>, and then answers each line with one JSON object, which has {@code error} if the
 * command failed. A line starts with the bus's number, from 0: {@code 1 move elbow_flex 0.5}. Playwright does this
 * through {@code checks/support/servo-bus.ts}, and Python through {@code servo_bus.py} beside it.
 *
 * <pre>
 * state                      joints: {NAME: {angle, speed, torque, id, position, goal_position, goal_velocity,
 *                            homing_offset, min_position, max_position, status}}, time, last_goal_time and
 *                            last_goal_change_time. Times are seconds of CLOCK_MONOTONIC, like Node's hrtime
 * get JOINT REGISTER         value. A register is named as in Register, in either case
 * set JOINT REGISTER VALUE
 * writes                     writes: [{time, joint, register, value}], since the last such command
 * move JOINT RADIANS ...     by hand, and holds; let-go ends that
 * block JOINT RADIANS        unblock JOINT
 * load JOINT SHARE           temperature JOINT CELSIUS; alarms JOINT BITS; voltage VOLTS; reverse JOINT
 * attach JOINT               detach JOINT; attach-only JOINT; attach-all
 * power-off                  power-on
 * unplug                     plug: the terminal and its link go, and come back
 * fault KIND COUNT [ID]      bad-checksum, short, late, noise or lost; lateness SECONDS
 * </pre>
 */
package dev.teleopd.hardware.driver.feetech.emulator;
