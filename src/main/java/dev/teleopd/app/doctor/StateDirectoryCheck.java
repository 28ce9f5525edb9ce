package dev.teleopd.app.doctor;

import static java.util.Objects.requireNonNull;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.daemon.LatchFile;
import dev.teleopd.server.http.AccessCodes;
import dev.teleopd.server.http.TlsIdentity;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.DoctorReport;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** What the daemon keeps on disk. */
final class StateDirectoryCheck {
    private static final int RENEW_DAYS = 14;
    private static final long MIN_FREE_BYTES = 100_000_000;
    private static final long WARN_FREE_BYTES = 5_000_000_000L;

    private StateDirectoryCheck() {}

    static void codes(Settings.Server server, DoctorReport report) {
        Path file = AccessCodes.file(server.stateDirectory());
        if (!server.auth() && server.address().getAddress().isLoopbackAddress()) {
            report.ok("codes", "none is asked for, and only this machine can connect");
        } else if (!server.auth()) {
            report.warn("codes", "none is asked for, so anyone who reaches the port can drive; set server.auth: true");
        } else if (Files.notExists(file)) {
            report.ok("codes", "the first start will make them in " + file);
        } else if (!Files.isReadable(file)) {
            report.fail(
                    "codes",
                    "cannot read " + file
                            + "; run this as the daemon's user, or give the file to that user with chown");
        } else if (report.attempt("codes", () -> AccessCodes.loadOrCreate(server.stateDirectory()))) {
            report.ok("codes", "in " + file);
        }
    }

    static void latch(Path stateDirectory, DoctorReport report) {
        if (LatchFile.isLatchedIn(stateDirectory)) {
            report.warn(
                    "stop",
                    "the emergency stop is latched, by " + LatchFile.path(stateDirectory)
                            + "; an operator releases it in the console");
        }
    }

    static Optional<TlsIdentity> certificate(Settings.Server server, Instant now, DoctorReport report) {
        Path made = server.stateDirectory().resolve("certs");
        Settings.PemFiles files =
                server.certificate().orElse(new Settings.PemFiles(made.resolve("cert.pem"), made.resolve("key.pem")));
        if (Files.notExists(files.certificate()) || Files.notExists(files.privateKey())) {
            report.ok("certificate", "the first start will make one in " + made);
            return Optional.empty();
        }
        TlsIdentity identity;
        try {
            identity = TlsIdentity.read(files.certificate(), files.privateKey());
        } catch (ConfigException e) {
            report.fail(
                    "certificate",
                    e.getMessage()
                            + (server.certificate().isEmpty()
                                    ? "; delete " + made + " to get a new one"
                                    : "; see server.certificate and server.private_key, which the daemon's user must be able to read"));
            return Optional.empty();
        }
        X509Certificate certificate = identity.certificate();
        Instant end = certificate.getNotAfter().toInstant();
        String renew = server.certificate().isEmpty()
                ? "teleopd renews its own at the next start after that"
                : "renew it, and restart teleopd";
        List<String> names = names(certificate);
        List<String> lacking =
                server.names().stream().filter(name -> !covers(names, name)).toList();
        if (end.isBefore(now)) {
            report.fail("certificate", "it ran out on " + day(end) + "; " + renew);
        } else if (certificate.getNotBefore().toInstant().isAfter(now)) {
            report.fail("certificate", "it is not valid yet on " + day(now) + "; set this machine's clock");
        } else if (end.isBefore(now.plus(RENEW_DAYS, ChronoUnit.DAYS))) {
            report.warn("certificate", "it runs out on " + day(end) + "; " + renew);
        } else if (!lacking.isEmpty() || names.isEmpty()) {
            report.warn(
                    "certificate",
                    "browsers will warn, since it names only " + names + "; "
                            + (server.certificate().isEmpty()
                                    ? "restart teleopd, which adds "
                                    : "get one whose alternative names include this host's ")
                            + lacking);
        } else {
            report.ok("certificate", "valid until " + day(end) + " for " + String.join(", ", names));
        }
        report.ok("fingerprint", identity.fingerprint());
        return Optional.of(identity);
    }

    /** A directory that is yet to be made is judged by the nearest one above it. */
    static void disk(String subject, Path directory, DoctorReport report) {
        Path existing = directory.toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = requireNonNull(existing.getParent());
        }
        long free = existing.toFile().getUsableSpace();
        String finding = String.format(Locale.ROOT, "%.1f GB are free in %s", free / 1e9, directory);
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            report.fail(
                    subject,
                    "cannot write in " + existing + "; give it to the daemon's user, or choose another directory");
        } else if (free < MIN_FREE_BYTES) {
            report.fail(subject, "only " + finding + "; make room");
        } else if (free < WARN_FREE_BYTES) {
            report.warn(subject, "only " + finding + "; make room before you record");
        } else {
            report.ok(subject, finding);
        }
    }

    private static List<String> names(X509Certificate certificate) {
        try {
            return Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.<List<?>>of()).stream()
                    .map(entry -> canonical(String.valueOf(entry.get(1))))
                    .toList();
        } catch (CertificateParsingException e) {
            return List.of();
        }
    }

    private static boolean covers(List<String> names, String name) {
        return names.contains(canonical(name)) || names.contains(name.replaceFirst("^[^.]+", "*"));
    }

    private static String canonical(String name) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(name);
        return address == null ? name.toLowerCase(Locale.ROOT) : NetUtil.toAddressString(address);
    }

    private static LocalDate day(Instant instant) {
        return LocalDate.ofInstant(instant, ZoneOffset.UTC);
    }
}
