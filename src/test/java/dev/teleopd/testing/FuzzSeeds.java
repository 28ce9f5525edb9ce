package dev.teleopd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Each class named {@code *Fuzz} has {@code fuzzerTestOneInput(byte[])}, which Jazzer calls, and {@code seeds()}, valid
 * inputs to start from. Whatever the former throws is a finding.
 */
public final class FuzzSeeds {
    private FuzzSeeds() {}

    /** Arguments: the class, and the directory for its seeds. */
    public static void main(String[] arguments) throws Exception {
        Path directory = Files.createDirectories(Path.of(arguments[1]));
        List<?> seeds = (List<?>) Class.forName(arguments[0]).getMethod("seeds").invoke(null);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(directory.resolve("seed-" + i), (byte[]) seeds.get(i));
        }
    }

    public static List<byte[]> of(Object... texts) {
        return Arrays.stream(texts).map(text -> text.toString().getBytes(UTF_8)).toList();
    }
}
