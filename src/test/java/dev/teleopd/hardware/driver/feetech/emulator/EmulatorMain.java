package dev.teleopd.hardware.driver.feetech.emulator;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.teleopd.support.Clock;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Serves buses until its standard input ends. The package's documentation gives the arguments and the commands. */
public final class EmulatorMain {
    private EmulatorMain() {}

    public static void main(String[] arguments) throws IOException {
        // The system's monotonic clock without an origin of our own, so that other processes can compare times.
        Clock clock = () -> System.nanoTime() / 1e9;
        ObjectMapper json = new ObjectMapper();
        List<UsbAdapter> adapters = new ArrayList<>();
        try {
            for (String argument : arguments) {
                adapters.add(open(argument, clock, adapters.size() + 1));
            }
            System.out.println(json.writeValueAsString(Map.of("ready", true)));
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                System.out.println(json.writeValueAsString(answer(adapters, line)));
            }
        } finally {
            for (UsbAdapter adapter : adapters) {
                adapter.close();
            }
        }
    }

    private static UsbAdapter open(String argument, Clock clock, int seed) throws IOException {
        String[] parts = argument.split(":", 3);
        if (parts.length != 3) {
            throw new IllegalArgumentException("Expected KIT:CONDITION:PATH, not " + argument);
        }
        boolean physics = parts[0].equals("mujoco");
        Kit kit = physics ? Kit.FOLLOWER : Commands.constant(Kit.class, parts[0]);
        EmulatedBus bus = kit.build(clock, Commands.constant(Condition.class, parts[1]), seed);
        if (physics) {
            bus.setMechanics(new MujocoMechanics());
        }
        return new UsbAdapter(bus, Path.of(parts[2]));
    }

    private static Map<String, Object> answer(List<UsbAdapter> adapters, String line) {
        try {
            List<String> words = List.of(line.strip().split("\\s+"));
            UsbAdapter adapter = adapters.get(Integer.parseInt(words.get(0)));
            return new Commands(adapter).run(words.get(1), words.subList(2, words.size()));
        } catch (IOException | RuntimeException e) {
            return Map.of("error", line + ": " + e);
        }
    }
}
