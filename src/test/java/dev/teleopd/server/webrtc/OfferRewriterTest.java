package dev.teleopd.server.webrtc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class OfferRewriterTest {
    private static final String OFFSET = "a=extmap:1 urn:ietf:params:rtp-hdrext:toffset\r\n";
    private static final String SEND_TIME = "a=extmap:2 http://www.webrtc.org/experiments/rtp-hdrext/abs-send-time\r\n";
    private static final String NUMBERS =
            "a=extmap:4 http://www.ietf.org/id/draft-holmer-rmcat-transport-wide-cc-extensions-01\r\n";
    private static final String DELAY = "a=extmap:5 http://www.webrtc.org/experiments/rtp-hdrext/playout-delay\r\n";

    @BeforeAll
    static void loadTheLibrary() {
        NativeCalls.noAudio().dispose();
    }

    @Test
    void putsH264FirstSetsTheStartAndDropsHiddenCandidates() {
        String offer = """
                m=video 9 UDP/TLS/RTP/SAVPF 96 104 102
                a=candidate:1 1 udp 2113937151 0f3a.local 50000 typ host
                a=candidate:2 1 udp 2113937151 10.0.0.2 50001 typ host
                a=rtpmap:96 VP8/90000
                a=fmtp:104 packetization-mode=0;profile-level-id=42e01f
                a=fmtp:102 packetization-mode=1;profile-level-id=42e01f
                """;
        assertThat(OfferRewriter.prepare(offer, 900).lines())
                .containsExactly(
                        "m=video 9 UDP/TLS/RTP/SAVPF 102 96 104",
                        "a=candidate:2 1 udp 2113937151 10.0.0.2 50001 typ host",
                        "a=rtpmap:96 VP8/90000",
                        "a=fmtp:96 x-google-start-bitrate=900",
                        "a=fmtp:104 packetization-mode=0;profile-level-id=42e01f",
                        "a=fmtp:102 packetization-mode=1;profile-level-id=42e01f;x-google-start-bitrate=900");
    }

    @Test
    void thePlayoutDelayTravelsAsTheOffset() {
        PlayoutDelay delay = new PlayoutDelay();
        String offer = OFFSET + SEND_TIME + NUMBERS + DELAY;
        String seen = delay.rewriteOffer(offer);
        assertThat(seen).isEqualTo(NUMBERS + OFFSET.replace(":1 ", ":5 "));
        assertThat(delay.restoreAnswer(offer, seen)).isEqualTo(NUMBERS + DELAY);
    }

    @Test
    void anOfferWithoutTheDelayOrThatNeedsTheSendTimeStaysAsItIs() {
        PlayoutDelay delay = new PlayoutDelay();
        for (String offer : new String[] {OFFSET + SEND_TIME + NUMBERS, OFFSET + SEND_TIME + DELAY}) {
            assertThat(delay.rewriteOffer(offer)).isEqualTo(offer);
            assertThat(delay.restoreAnswer(offer, offer)).isEqualTo(offer);
        }
    }
}
