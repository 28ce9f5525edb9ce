package dev.teleopd.app.cli;

import com.sun.security.auth.module.UnixSystem;
import dev.teleopd.app.config.Overrides;
import dev.teleopd.app.config.Settings;
import dev.teleopd.app.config.SettingsReader;
import dev.teleopd.server.http.AccessCodes;
import dev.teleopd.server.http.Role;
import dev.teleopd.support.Failure;
import dev.teleopd.support.StandardStream;
import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "codes",
        sortOptions = false,
        description = "Show or renew the access codes. For the service, run it with sudo.")
final class CodesCommand implements Runnable {
    @CommandLine.Parameters(
            arity = "0..1",
            paramLabel = "ROLE",
            description = "operator or viewer: only that code, alone on a line.")
    private @Nullable Role only;

    @Option(
            names = "--renew",
            description =
                    "Make new codes. Within a second a running daemon takes them, and ends the connections and sign-ins of the old ones.")
    private boolean renew;

    @Option(names = "--config", paramLabel = "FILE", description = "YAML settings.")
    private @Nullable String config;

    @Option(names = "--state-dir", paramLabel = "DIR", description = "Holds the access codes.")
    private @Nullable String stateDirectory;

    @Override
    public void run() {
        Settings.Server server = new SettingsReader(
                        new Overrides(System.getenv()).flag("config", config).flag("state-dir", stateDirectory))
                .server();
        AccessCodes codes = load(server.stateDirectory());
        if (!server.auth()) {
            System.err.println("teleopd: server.auth is false in the settings, so no code is asked for");
        }
        if (StandardStream.OUT.isJournal()) {
            System.out.println("The codes are not shown, because this output goes to the journal");
        } else if (only != null) {
            System.out.println(codes.code(only));
        } else {
            show(server, codes);
        }
    }

    private AccessCodes load(Path directory) {
        Path file = AccessCodes.file(directory);
        if (renew) {
            refuseAnothersFile(file);
            return AccessCodes.renew(directory, only == null ? EnumSet.allOf(Role.class) : Set.of(only));
        }
        if (!Files.exists(file)) {
            throw new Failure("there are no codes in " + directory
                    + "; start the daemon once, give its --state-dir, or for the service run: sudo teleopd codes");
        }
        return AccessCodes.loadOrCreate(directory);
    }

    /** The new file would be ours alone, and the daemon could not read it. */
    private static void refuseAnothersFile(Path file) {
        try {
            if (Files.exists(file)
                    && ((Number) Files.getAttribute(file, "unix:uid")).longValue() != new UnixSystem().getUid()) {
                String owner = Files.getOwner(file).getName();
                throw new Failure(file + " belongs to " + owner + "; run this with sudo -u " + owner);
            }
        } catch (IOException e) {
            throw new Failure("cannot read " + file + ": " + Text.reason(e), e);
        }
    }

    private static void show(Settings.Server server, AccessCodes codes) {
        for (Role role : Role.values()) {
            List<String> links = SignInLinks.of(server, server.address().getPort(), Optional.of(codes.code(role)));
            System.out.println("The " + role.key() + "'s code is " + codes.code(role));
            links.forEach(link -> System.out.println("  " + link));
            if (role == Role.OPERATOR && StandardStream.OUT.isTerminal()) {
                System.out.print(TerminalQr.of(links.get(0)));
            }
        }
    }
}
