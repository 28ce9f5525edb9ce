package dev.teleopd.hardware.driver.mujoco;

import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds libmujoco, which is not part of teleopd.
 *
 * @param directory where the makers' Python package is expected, unless the settings name a library
 * @param fetcher a program that puts the package there
 */
record LibraryLocator(Path directory, Optional<String> fetcher) {
    /** This part of the makers' package mujoco holds the library. */
    private static final String PACKAGE = "mujoco-core==4.2.0";

    private static final Pattern LIBRARY = Pattern.compile("libmujoco(\\.so[.\\d]*|[.\\d]*\\.dylib)");

    /** A checkout's launcher sets both properties. An installed teleopd downloads nothing. */
    static LibraryLocator ofLauncher() {
        return new LibraryLocator(
                Path.of(System.getProperty("teleopd.mujoco.directory", "/usr/local/lib/teleopd/mujoco")),
                Optional.ofNullable(System.getProperty("teleopd.mujoco.fetcher")));
    }

    Path find(Optional<Path> given) {
        if (given.isPresent()) {
            return search(given.get())
                    .orElseThrow(() -> new ConfigException("robot.mujoco_library names " + given.get()
                            + ", where there is no libmujoco; correct the path, or leave it unset"));
        }
        if (search(directory).isEmpty()) {
            fetcher.ifPresent(this::fetch);
        }
        return search(directory).orElseThrow(() -> new ConfigException("MuJoCo is not installed; " + installAdvice()));
    }

    /** Python never runs the package, so the one for Python 3.11 suits every machine. */
    String installAdvice() {
        return "run: " + (directory.startsWith("/usr") ? "sudo " : "")
                + "python3 -m pip install --upgrade --no-deps --only-binary :all: --python-version 3.11 --target '"
                + directory + "' " + PACKAGE + " (or name your own libmujoco in robot.mujoco_library)";
    }

    /** The place may be the file, its directory, a pip target or a conda environment. */
    private static Optional<Path> search(Path place) {
        if (Files.isRegularFile(place)) {
            return Optional.of(place);
        }
        return Stream.of(place, place.resolve("mujoco"), place.resolve("lib"))
                .filter(Files::isDirectory)
                .flatMap(folder -> libraryIn(folder).stream())
                .findFirst();
    }

    private static Optional<Path> libraryIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file ->
                            LIBRARY.matcher(file.getFileName().toString()).matches())
                    .max(Path::compareTo);
        } catch (IOException e) {
            throw new Failure("cannot look for MuJoCo in " + folder + ": " + Text.reason(e), e);
        }
    }

    private void fetch(String program) {
        try {
            int status = new ProcessBuilder(program, PACKAGE, directory.toString())
                    .inheritIO()
                    .start()
                    .waitFor();
            if (status != 0) {
                throw new Failure("MuJoCo could not be fetched; mend what is said above, or " + installAdvice());
            }
        } catch (IOException e) {
            throw new Failure("MuJoCo could not be fetched (" + Text.reason(e) + "); " + installAdvice(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("fetching MuJoCo was interrupted", e);
        }
    }
}
