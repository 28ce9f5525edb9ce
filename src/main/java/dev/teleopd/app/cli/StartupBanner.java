package dev.teleopd.app.cli;

import dev.teleopd.app.config.Settings;
import dev.teleopd.app.daemon.Service;
import dev.teleopd.server.http.AccessCodes;
import dev.teleopd.server.http.Role;
import dev.teleopd.support.StandardStream;
import java.util.List;
import java.util.Optional;

/** What {@code serve} prints once it is ready. */
final class StartupBanner {
    private StartupBanner() {}

    /** A code is shown only on a terminal: anything else may be a log that others read. */
    static String of(Service service) {
        Settings.Server server = service.access().server();
        boolean terminal = StandardStream.OUT.isTerminal();
        Optional<String> code =
                service.access().codes().filter(codes -> terminal).map(codes -> codes.code(Role.OPERATOR));
        List<String> links = SignInLinks.of(server, service.port(), code);
        StringBuilder text = new StringBuilder("teleopd is ready. Open\n");
        links.forEach(link -> text.append("  ").append(link).append('\n'));
        if (terminal && (server.auth() || !server.address().getAddress().isLoopbackAddress())) {
            text.append(TerminalQr.of(links.get(0)));
        }
        String whose = server.certificate().isEmpty()
                ? "The certificate is self-signed, so the browser warns once. Its"
                : "The certificate's";
        text.append(whose + " SHA-256 fingerprint is\n  "
                + service.access().identity().fingerprint() + "\n");
        if (server.auth()) {
            text.append("The access codes are in ")
                    .append(AccessCodes.file(server.stateDirectory()))
                    .append("; \"teleopd codes\" shows or renews them\n");
        }
        return text.toString();
    }
}
