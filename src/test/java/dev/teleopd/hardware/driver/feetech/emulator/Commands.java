package dev.teleopd.hardware.driver.feetech.emulator;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The line commands for one bus, which the package's documentation lists. */
record Commands(UsbAdapter adapter) {
    Map<String, Object> run(String command, List<String> words) throws IOException {
        EmulatedBus bus = adapter.bus();
        switch (command) {
            case "state" -> {
                return bus.ask(() -> state(bus));
            }
            case "get" -> {
                return Map.of("value", bus.servo(words.get(0)).get(constant(Register.class, words.get(1))));
            }
            case "writes" -> {
                return bus.ask(() -> {
                    List<EmulatedBus.Write> writes = bus.writes();
                    bus.clearWrites();
                    return Map.of("writes", writes);
                });
            }
            case "set" ->
                bus.servo(words.get(0)).set(constant(Register.class, words.get(1)), Integer.parseInt(words.get(2)));
            case "move" ->
                bus.change(() -> {
                    for (int i = 0; i < words.size(); i += 2) {
                        bus.servo(words.get(i)).moveByHand(number(words, i + 1));
                    }
                });
            case "let-go" -> bus.servos().forEach(EmulatedServo::letGo);
            case "block" -> bus.servo(words.get(0)).blockAt(number(words, 1));
            case "unblock" -> bus.servo(words.get(0)).unblock();
            case "load" -> bus.servo(words.get(0)).setExternalLoad(number(words, 1));
            case "reverse" -> bus.servo(words.get(0)).reverse();
            case "temperature" -> bus.servo(words.get(0)).setTemperature(Integer.parseInt(words.get(1)));
            case "alarms" -> bus.servo(words.get(0)).forceAlarms(Integer.parseInt(words.get(1)));
            case "voltage" -> bus.servos().forEach(servo -> servo.setVoltage(number(words, 0)));
            case "attach" -> bus.servo(words.get(0)).setAttached(true);
            case "detach" -> bus.servo(words.get(0)).setAttached(false);
            case "attach-only" -> bus.attachOnly(words.get(0));
            case "attach-all" -> bus.attachAll();
            case "power-off" -> bus.setPowered(false);
            case "power-on" -> bus.setPowered(true);
            case "unplug" -> adapter.unplug();
            case "plug" -> adapter.plug();
            case "lateness" -> bus.setLateness(number(words, 0));
            case "fault" ->
                bus.inject(
                        constant(Fault.class, words.get(0)),
                        words.size() > 2 ? Integer.parseInt(words.get(2)) : EmulatedBus.ANY_ID,
                        Integer.parseInt(words.get(1)));
            default -> throw new IllegalArgumentException("There is no command " + command);
        }
        return Map.of();
    }

    private static Map<String, Object> state(EmulatedBus bus) {
        Map<String, Object> joints = new LinkedHashMap<>();
        for (EmulatedServo servo : bus.servos()) {
            Map<String, Object> joint = new LinkedHashMap<>();
            joint.put("angle", servo.angle());
            joint.put("speed", servo.speed());
            joint.put("torque", servo.hasTorque());
            for (Register register : List.of(
                    Register.ID,
                    Register.POSITION,
                    Register.GOAL_POSITION,
                    Register.GOAL_VELOCITY,
                    Register.HOMING_OFFSET,
                    Register.MIN_POSITION,
                    Register.MAX_POSITION,
                    Register.STATUS)) {
                joint.put(register.name().toLowerCase(Locale.ROOT), servo.get(register));
            }
            joints.put(servo.joint.name, joint);
        }
        Map<String, Object> state = new LinkedHashMap<>(Map.of("joints", joints));
        state.put("time", bus.clock().seconds());
        if (!Double.isNaN(bus.lastGoalTime())) {
            state.put("last_goal_time", bus.lastGoalTime());
        }
        if (!Double.isNaN(bus.lastGoalChangeTime())) {
            state.put("last_goal_change_time", bus.lastGoalChangeTime());
        }
        return state;
    }

    private static double number(List<String> words, int index) {
        return Double.parseDouble(words.get(index));
    }

    static <T extends Enum<T>> T constant(Class<T> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
