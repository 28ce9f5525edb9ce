package dev.teleopd.app.doctor;

import dev.teleopd.server.webrtc.IceProbe;
import dev.teleopd.server.webrtc.IceSettings;
import dev.teleopd.server.webrtc.Peers;
import dev.teleopd.support.DoctorReport;
import java.util.List;
import java.util.Optional;

/** UDP ports, and each STUN and TURN server on its own. */
final class NetworkCheck {
    private NetworkCheck() {}

    static void run(IceSettings ice, IceProbe probe, DoctorReport report) {
        Optional<String> problem = Peers.problem();
        if (problem.isPresent()) {
            report.fail("network", problem.get());
            return;
        }
        String ports =
                ice.highestPort() == 0 ? "any UDP port" : "UDP ports " + ice.lowestPort() + "-" + ice.highestPort();
        List<String> own = probe.gather(only(ice, List.of(), Optional.empty()))
                .candidates()
                .get("host");
        if (own == null) {
            report.fail(
                    "network",
                    "WebRTC cannot open " + ports
                            + " on any interface; check the cable or the Wi-Fi, and webrtc.udp_ports");
            return;
        }
        report.ok("network", "video and control use " + ports + " on " + String.join(", ", own));
        for (String url : ice.stun()) {
            List<String> seen = probe.gather(only(ice, List.of(url), Optional.empty()))
                    .candidates()
                    .get("srflx");
            if (seen == null) {
                // libwebrtc drops an answer that only repeats an address of ours, so the two look alike.
                report.warn(
                        "STUN",
                        url
                                + " does not answer, or no NAT lies on the way to it; check its address, and that UDP may leave");
            } else {
                report.ok("STUN", url + " sees this machine as " + seen.get(0));
            }
        }
        ice.turn()
                .ifPresent(turn -> turn.urls().forEach(url -> {
                    IceSettings.Turn one =
                            new IceSettings.Turn(List.of(url), turn.username(), turn.secret(), turn.timeLimited());
                    reportTurn(url, probe.gather(only(ice, List.of(), Optional.of(one))), report);
                }));
    }

    private static void reportTurn(String url, IceProbe.Result result, DoctorReport report) {
        List<String> relays = result.candidates().get("relay");
        if (relays != null) {
            report.ok("TURN", url + " relays from " + relays.get(0));
        } else if (result.error().startsWith("401")) {
            report.fail(
                    "TURN",
                    url + " refuses the credentials; compare them with the server's, and check both machines' clocks");
        } else {
            report.fail(
                    "TURN",
                    url + " gives no relay (" + result.error()
                            + "); check its address, that it runs, and the firewalls on the way");
        }
    }

    private static IceSettings only(IceSettings ice, List<String> stun, Optional<IceSettings.Turn> turn) {
        return new IceSettings(stun, turn, ice.lowestPort(), ice.highestPort());
    }
}
