package dev.teleopd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.teleopd.support.Clock;
import dev.teleopd.support.LoopPacer;
import dev.teleopd.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.teleopd");
    private static final Path SOURCES = Path.of("src/main/java/dev/teleopd");
    /** Top first. */
    private static final List<String> GROUPS =
            List.of("app", "server", "learning", "hardware", "control", "robot", "geometry", "support");

    @Test
    void aGroupUsesOnlyThoseBelowIt() throws IOException {
        try (Stream<Path> directories = Files.list(SOURCES)) {
            assertThat(directories
                            .filter(Files::isDirectory)
                            .map(path -> path.getFileName().toString()))
                    .containsExactlyInAnyOrderElementsOf(GROUPS);
        }
        for (int i = 1; i < GROUPS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage("dev.teleopd." + GROUPS.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(GROUPS.subList(0, i).stream()
                            .map(above -> "dev.teleopd." + above + "..")
                            .toArray(String[]::new))
                    .check(CODE);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.teleopd.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void eachPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> paths = Files.walk(SOURCES)) {
            assertThat(paths.filter(Files::isDirectory))
                    .allSatisfy(directory -> assertThat(directory.resolve("package-info.java"))
                            .content()
                            .startsWith("/**"));
        }
    }

    @Test
    void controlHasNoThreadsNoInputOrOutputAndNoClockOfItsOwn() {
        noClasses()
                .that()
                .resideInAPackage("dev.teleopd.control..")
                .and()
                .resideOutsideOfPackages("dev.teleopd.control.loop", "dev.teleopd.control.tracking")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..", "java.nio..", "java.net..", "java.time..", "java.util.concurrent..", "org.slf4j..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, System.class, Threads.class, LoopPacer.class)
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
                .resideInAnyPackage("dev.teleopd.control.device", "dev.teleopd.control.tracking")
                .check(CODE);
    }

    @Test
    void onlyOnePackageTouchesWebRtc() {
        classes()
                .that()
                .resideOutsideOfPackage("dev.teleopd.server.webrtc")
                .should()
                .onlyDependOnClassesThat()
                .resideOutsideOfPackage("dev.onvoid..")
                .check(CODE);
    }
}
