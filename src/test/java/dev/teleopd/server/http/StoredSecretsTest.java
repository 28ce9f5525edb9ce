package dev.teleopd.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.support.ConfigException;
import dev.teleopd.testing.Saved;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoredSecretsTest {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

    @TempDir
    Path directory;

    @Test
    void codesAreMadeOnceAndKeptPrivate() throws IOException {
        String code = AccessCodes.loadOrCreate(directory).code(Role.OPERATOR);
        assertThat(mode(AccessCodes.file(directory))).isEqualTo("rw-------");
        assertThat(AccessCodes.loadOrCreate(directory).roleOfCode(code)).contains(Role.OPERATOR);
        assertThat(AccessCodes.loadOrCreate(directory.resolve("other")).roleOfCode(code))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theFirstVersionOfTheCodesFileOpensHoweverItIsSaved(Saved saved) throws IOException {
        Path file = saved.write(
                AccessCodes.file(directory),
                "{\n\"version\": 1,\n\"operator\": \"AAAA-BBBB-CCCC-0011\",\n\"viewer\": \"our own long phrase\"\n}\n");
        AccessCodes codes = AccessCodes.loadOrCreate(directory);
        assertThat(codes.roleOfCode("aaaabbbbccccOoIl")).contains(Role.OPERATOR);
        assertThat(codes.roleOfCode("our own long phrase")).contains(Role.VIEWER);
        assertThat(codes.roleOfCode("")).isEmpty();
        assertThat(mode(file)).isEqualTo("rw-------");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{\"version\":2}", "{\"version\":1,\"operator\":\"\",\"viewer\":\"AAAA-BBBB-CCCC\"}"})
    void aDamagedCodesFileIsRefusedAndLeftAlone(String text) throws IOException {
        Path file = Files.writeString(AccessCodes.file(directory), text);
        assertThatThrownBy(() -> AccessCodes.loadOrCreate(directory))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("teleopd codes --renew");
        assertThat(file).hasContent(text);
    }

    @Test
    void theCertificatePersistsUntilItRunsOutOrLacksAName() throws Exception {
        TlsIdentity first = SelfSignedCertificate.loadOrCreate(directory, Set.of("robot", "10.0.0.5"), NOW);
        assertThat(mode(directory.resolve("key.pem"))).isEqualTo("rw-------");
        assertThat(SelfSignedCertificate.loadOrCreate(directory, Set.of("robot"), NOW.plus(Duration.ofDays(400))))
                .isEqualTo(first);

        TlsIdentity moved = SelfSignedCertificate.loadOrCreate(directory, Set.of("robot", "10.0.1.7"), NOW);
        assertThat(moved.certificate().getSubjectAlternativeNames())
                .containsExactlyInAnyOrder(List.of(2, "robot"), List.of(7, "10.0.0.5"), List.of(7, "10.0.1.7"));

        Instant later = NOW.plus(Duration.ofDays(900));
        assertThat(SelfSignedCertificate.loadOrCreate(directory, Set.of("robot"), later)
                        .certificate()
                        .getNotAfter()
                        .toInstant())
                .isAfter(later);
    }

    @ParameterizedTest
    @ValueSource(strings = {"genrsa -traditional", "genpkey -algorithm RSA", "ecparam -genkey -name prime256v1"})
    void anIntegratorsPemFilesAreAcceptedHoweverTheyAreSaved(String generate) throws Exception {
        openssl(generate + " -out k.pem");
        openssl("req -x509 -key k.pem -subj /CN=own -out c.pem");
        TlsIdentity own = TlsIdentity.read(directory.resolve("c.pem"), directory.resolve("k.pem"));
        assertThat(own.sslContext().isServer()).isTrue();
        String both = Files.readString(directory.resolve("k.pem")) + Files.readString(directory.resolve("c.pem"));
        for (Saved saved : Saved.values()) {
            Path file = saved.write(directory.resolve("both.pem"), both);
            assertThat(TlsIdentity.read(file, file).fingerprint()).isEqualTo(own.fingerprint());
        }
    }

    @Test
    void aKeyThatIsWrongEncryptedOrAbsentIsNamed() throws Exception {
        SelfSignedCertificate.loadOrCreate(directory, Set.of("robot"), NOW);
        openssl("ecparam -genkey -name prime256v1 -out other.pem");
        openssl("pkey -in key.pem -aes128 -passout pass:secret -out locked.pem");
        Map.of("other.pem", "is not the key", "locked.pem", "is encrypted", "cert.pem", "holds no private key")
                .forEach((file, reason) -> assertThatThrownBy(
                                () -> TlsIdentity.read(directory.resolve("cert.pem"), directory.resolve(file)))
                        .hasMessageContaining(reason));
    }

    private void openssl(String arguments) throws Exception {
        assertThat(new ProcessBuilder(("openssl " + arguments).split(" "))
                        .directory(directory.toFile())
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }
}
