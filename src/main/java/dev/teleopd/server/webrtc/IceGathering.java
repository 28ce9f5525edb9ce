package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.PeerConnectionObserver;
import dev.onvoid.webrtc.RTCConfiguration;
import dev.onvoid.webrtc.RTCIceCandidate;
import dev.onvoid.webrtc.RTCIceGatheringState;
import dev.onvoid.webrtc.RTCIceServer;
import dev.onvoid.webrtc.RTCPeerConnectionIceErrorEvent;
import dev.teleopd.support.Text;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The search for the addresses by which one connection can be reached. libwebrtc's signalling thread reports to it. */
class IceGathering implements PeerConnectionObserver {
    private static final Logger LOG = LoggerFactory.getLogger(IceGathering.class);
    /** For the other interfaces' candidates, once the one that was waited for has come. */
    private static final long LATE_CANDIDATE_MILLIS = 150;
    /** The same where no server is asked: libwebrtc would go on for 100 ms, through steps that find nothing. */
    private static final long LATE_LOCAL_CANDIDATE_MILLIS = 20;

    private final IceSettings settings;
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private final List<String> candidates = new CopyOnWriteArrayList<>();
    private volatile String lastError = "it does not answer";

    IceGathering(IceSettings settings) {
        this.settings = settings;
    }

    static RTCConfiguration configuration(IceSettings settings) {
        RTCConfiguration configuration = new RTCConfiguration();
        // Over TCP, late input would be delivered where it should be lost. A relay may still be reached by TCP.
        configuration
                .portAllocatorConfig
                .setDisableTcp(true)
                .setEnableIpv6(true)
                .setEnableIpv6OnWifi(true)
                .setEnableSharedSocket(true);
        configuration.portAllocatorConfig.minPort = settings.lowestPort();
        configuration.portAllocatorConfig.maxPort = settings.highestPort();
        for (IceSettings.Server server : settings.servers(Instant.now())) {
            RTCIceServer entry = new RTCIceServer();
            entry.urls.addAll(server.urls());
            entry.username = server.username();
            entry.password = server.credential();
            configuration.iceServers.add(entry);
        }
        return configuration;
    }

    /** An interface from which a server cannot be reached keeps libwebrtc trying for 40 s, so this does not wait for all. */
    CompletableFuture<Void> done() {
        return done;
    }

    List<String> candidates() {
        return List.copyOf(candidates);
    }

    @Override
    public void onIceCandidate(RTCIceCandidate candidate) {
        NativeCalls.callback(() -> found(candidate.sdp));
    }

    @Override
    public void onIceCandidateError(RTCPeerConnectionIceErrorEvent error) {
        NativeCalls.callback(() -> {
            if (error.getUrl().startsWith("turn")) {
                lastError = Text.oneLine(error.getErrorCode() + " " + error.getErrorText(), 200);
            }
        });
    }

    @Override
    public void onIceGatheringChange(RTCIceGatheringState state) {
        if (state == RTCIceGatheringState.COMPLETE) {
            done.complete(null);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It is the same future.
    private void found(String candidate) {
        candidates.add(candidate);
        if (settings.turn().isEmpty() && settings.stun().isEmpty()) {
            done.completeOnTimeout(null, LATE_LOCAL_CANDIDATE_MILLIS, TimeUnit.MILLISECONDS);
        } else if (candidate.contains(settings.turn().isPresent() ? " typ relay" : " typ srflx")) {
            done.completeOnTimeout(null, LATE_CANDIDATE_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    String lastError() {
        return lastError;
    }

    /** Refuses an answer that nobody could connect to. One without its relay still serves the local network. */
    void check(String answer) {
        if (!answer.contains("a=candidate:")) {
            throw OfferRefusedException.unavailable(
                    "Video cannot start: no network interface has a link that WebRTC can use. Check the cable or the Wi-Fi"
                            + (settings.highestPort() == 0 ? "" : ", and that webrtc.udp_ports has free ports"));
        }
        if (settings.turn().isPresent() && !answer.contains(" typ relay")) {
            LOG.warn("The TURN server gave no relay ({}); run teleopd doctor", lastError);
        }
    }
}
