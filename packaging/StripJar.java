import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Arguments: pairs of a jar and a pattern. Deletes the files that match, and compresses none of the others again. */
final class StripJar {
    private StripJar() {}

    public static void main(String[] arguments) throws IOException {
        for (int i = 0; i < arguments.length; i += 2) {
            Pattern unwanted = Pattern.compile(arguments[i + 1]);
            try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[i]));
                    Stream<Path> entries = Files.walk(jar.getPath("/"))) {
                for (Path entry : entries.filter(Files::isRegularFile).toList()) {
                    if (unwanted.matcher(entry.toString()).find()) {
                        Files.delete(entry);
                    }
                }
            }
        }
    }
}
