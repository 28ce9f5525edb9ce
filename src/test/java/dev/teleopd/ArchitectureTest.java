package dev.teleopd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Pacer;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.teleopd");
    private static final Pattern ROW = Pattern.compile("\\| `(\\w+)` \\|[^|]+\\| ([^|]+) \\|\n");

    /** The table in the docs is the rule, so the two cannot drift apart. */
    @Test
    void packagesUseOnlyWhatTheDocsAllow() throws IOException {
        Map<String, String> allowed = new HashMap<>();
        ROW.matcher(Files.readString(Path.of("docs/architecture.md")))
                .results()
                .forEach(row -> allowed.put(row.group(1), row.group(2)));
        try (Stream<Path> directories = Files.list(Path.of("src/main/java/dev/teleopd"))) {
            assertThat(directories
                            .filter(Files::isDirectory)
                            .map(path -> path.getFileName().toString()))
                    .containsExactlyInAnyOrderElementsOf(allowed.keySet());
        }
        allowed.forEach((name, uses) -> {
            String[] forbidden = allowed.keySet().stream()
                    .filter(other -> !uses.equals("anything")
                            && !other.equals(name)
                            && !List.of(uses.split(", ")).contains(other))
                    .map(other -> "dev.teleopd." + other + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("dev.teleopd." + name + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(forbidden)
                    .check(CODE);
        });
        slices().matching("dev.teleopd.(*)..").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void controlHasNoThreadsNoInputOrOutputAndNoClockOfItsOwn() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.teleopd.control..", "dev.teleopd.profile")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..", "java.nio..", "java.net..", "java.time..", "java.util.concurrent..", "org.slf4j..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, System.class, Threads.class, Pacer.class)
                .orShould()
                .callMethod(Clock.class, "system")
                .check(CODE);
    }

    @Test
    void theStateMachineKnowsNoDevice() {
        noClasses()
                .that()
                .resideInAPackage("dev.teleopd.control")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.teleopd.control.device", "dev.teleopd.tracking")
                .check(CODE);
    }

    @Test
    void onlyRtcTouchesWebRtc() {
        classes()
                .that()
                .resideOutsideOfPackage("dev.teleopd.rtc")
                .should()
                .onlyDependOnClassesThat()
                .resideOutsideOfPackage("dev.onvoid..")
                .check(CODE);
    }
}
