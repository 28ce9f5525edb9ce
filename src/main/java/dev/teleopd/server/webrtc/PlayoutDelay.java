package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.media.SyncClock;
import dev.onvoid.webrtc.media.video.CustomVideoSource;
import dev.teleopd.support.Text;
import java.time.Duration;
import java.util.stream.Collectors;
import org.bytedeco.javacpp.LongPointer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the browser to show each frame at once, by RTP's playout-delay extension. Without it a browser holds frames back:
 * about 8 ms on a perfect link, and far longer on one that jitters.
 *
 * <p>webrtc-java 0.16 cannot set the field trial for it, {@code WebRTC-ForceSendPlayoutDelay}, which should replace this
 * class once it can. But a delay of zero is three zero bytes, and so is the transmission offset of a frame whose time stamp is
 * negative. So frames are stamped by a clock that has not begun yet, and libwebrtc is told that the extension's number
 * is the offset's. The browser gets a proper answer and proper packets.
 */
final class PlayoutDelay {
    private static final Logger LOG = LoggerFactory.getLogger(PlayoutDelay.class);
    private static final String DELAY = "http://www.webrtc.org/experiments/rtp-hdrext/playout-delay";
    private static final String OFFSET = "urn:ietf:params:rtp-hdrext:toffset";
    private static final String SEND_TIME = "rtp-hdrext/abs-send-time";
    private static final String TRANSPORT_NUMBERS = "transport-wide-cc-extensions";
    private static final Duration A_CENTURY = Duration.ofDays(36_500);

    /** Never disposed of, since sources borrow it. */
    private final SyncClock clock;

    private final boolean works;

    PlayoutDelay() {
        long before = System.nanoTime();
        clock = new SyncClock();
        works = postponeStart(clock, before);
    }

    CustomVideoSource newSource() {
        return new CustomVideoSource(clock);
    }

    /**
     * The offer as libwebrtc is to see it. It sends no offset beside the absolute send time, which only estimates the bandwidth
     * where the transport-wide numbers are missing.
     */
    String rewriteOffer(String offer) {
        return appliesTo(offer)
                ? offer.lines()
                        .filter(line -> !line.contains(OFFSET) && !line.contains(SEND_TIME))
                        .map(line -> line.replace(DELAY, OFFSET))
                        .collect(Collectors.joining("\r\n", "", "\r\n"))
                : offer;
    }

    /** The answer to this offer as the browser is to see it. */
    String restoreAnswer(String offer, String answer) {
        return appliesTo(offer) ? answer.replace(OFFSET, DELAY) : answer;
    }

    private boolean appliesTo(String offer) {
        return works && offer.contains(DELAY) && offer.contains(TRANSPORT_NUMBERS);
    }

    /** The native clock is one number, its start. Nothing is written unless that number is the moment of its making. */
    private static boolean postponeStart(SyncClock clock, long madeAfter) {
        try {
            LongPointer start = new UnownedPointer(NativeCalls.addressOf(clock));
            if (start.get() >= madeAfter && start.get() <= System.nanoTime()) {
                start.put(start.get() + A_CENTURY.toNanos());
                return true;
            }
            LOG.warn("Browsers will buffer the video: the WebRTC library's clock is of an unknown kind");
        } catch (LinkageError e) {
            LOG.warn("Browsers will buffer the video: {}", Text.reason(e));
        }
        return false;
    }

    private static final class UnownedPointer extends LongPointer {
        UnownedPointer(long address) {
            this.address = address;
        }
    }
}
