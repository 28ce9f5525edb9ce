package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.PeerConnectionFactory;
import dev.onvoid.webrtc.RTCDataChannelInit;
import dev.onvoid.webrtc.RTCOfferOptions;
import dev.onvoid.webrtc.RTCPeerConnection;
import dev.teleopd.support.Failure;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Gathers candidates as a connection would, to find out what works. It connects to no peer. Making one throws {@link
 * Failure} if the library does not load.
 */
public final class IceProbe {
    private static final int WAIT_SECONDS = 4;

    /**
     * What was found.
     *
     * @param candidates the addresses of each type: host, srflx (as STUN saw them) and relay
     * @param error the last that a TURN server gave
     */
    public record Result(Map<String, List<String>> candidates, String error) {}

    private final PeerConnectionFactory factory = new PeerConnectionFactory(NativeCalls.noAudio());

    public Result gather(IceSettings settings) {
        IceGathering gathering = new IceGathering(settings);
        RTCPeerConnection peer = factory.createPeerConnection(IceGathering.configuration(settings), gathering);
        try {
            peer.createDataChannel("probe", new RTCDataChannelInit());
            new Negotiation(peer).describeLocally(step -> peer.createOffer(new RTCOfferOptions(), step));
            gathering
                    .done()
                    .completeOnTimeout(null, WAIT_SECONDS, TimeUnit.SECONDS)
                    .join();
        } catch (OfferRefusedException noOffer) {
            // The result has no candidates, which says it.
        } finally {
            NativeCalls.close(peer);
        }
        return new Result(
                gathering.candidates().stream()
                        .map(candidate -> candidate.split(" ", -1))
                        .collect(Collectors.groupingBy(
                                words -> words[7], Collectors.mapping(words -> words[4], Collectors.toList()))),
                gathering.lastError());
    }
}
