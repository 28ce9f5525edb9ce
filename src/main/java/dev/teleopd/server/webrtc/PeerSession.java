package dev.teleopd.server.webrtc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.onvoid.webrtc.RTCDataChannel;
import dev.onvoid.webrtc.RTCDataChannelBuffer;
import dev.onvoid.webrtc.RTCDataChannelObserver;
import dev.onvoid.webrtc.RTCDataChannelState;
import dev.onvoid.webrtc.RTCPeerConnection;
import dev.onvoid.webrtc.RTCPeerConnectionState;
import dev.onvoid.webrtc.RTCRtpTransceiver;
import dev.onvoid.webrtc.RTCStatsType;
import dev.onvoid.webrtc.media.video.VideoTrack;
import dev.teleopd.control.loop.Control;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.server.protocol.ChannelKind;
import dev.teleopd.support.Clock;
import dev.teleopd.support.Json;
import dev.teleopd.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One browser's connection. Once negotiated, its methods belong to the owner's thread. The observers run on libwebrtc's
 * signalling thread, from where messages go straight to control.
 */
final class PeerSession {
    private static final Logger LOG = LoggerFactory.getLogger(PeerSession.class);
    /** A page that does not read its channel loses texts beyond this; nothing piles up here. */
    private static final int MAX_UNSENT_BYTES = 64 * 1024;

    /** On a narrow link, fewer states are better than old ones. */
    private static final int MAX_UNSENT_STATE_BYTES = 1024;

    private static final int MAX_CHANNELS = 32;

    /** The original page puts texts into its toasts as HTML, so nothing may look like the start of a tag. */
    private static final Pattern TAG_START = Pattern.compile("<(?=[A-Za-z/!?])");

    private final PeerFactoryRecycler factories;
    private final InputLimiter limiter;
    private final Peers owner;
    private final RTCPeerConnection peer;
    private final List<VideoSender> videos = new ArrayList<>();
    private final List<RTCDataChannel> channels = new CopyOnWriteArrayList<>();
    private final Map<ChannelKind, RTCDataChannel> byKind = new ConcurrentHashMap<>();
    private final IceGathering gathering;
    private volatile boolean closed;
    private boolean connected;
    private boolean seated;

    PeerSession(PeerFactoryRecycler factories, IceSettings ice, Control control, Clock clock, Peers owner) {
        this.factories = factories;
        this.owner = owner;
        this.limiter = new InputLimiter(
                control, command -> owner.onSeatCommand(this, command), text -> onOwnersThread(() -> say(text)), clock);
        this.gathering = new PeerObserver(ice);
        this.peer = factories.current().createPeerConnection(IceGathering.configuration(ice), gathering);
    }

    /** The offer's video sections get the cameras in order. */
    String negotiate(String offer, List<Camera> cameras) {
        Negotiation negotiation = new Negotiation(peer);
        int startKbps =
                cameras.stream().mapToInt(camera -> camera.settings().maxKbps()).sum() / 2;
        negotiation.acceptOffer(factories.playoutDelay().rewriteOffer(OfferRewriter.prepare(offer, startKbps)));
        for (RTCRtpTransceiver transceiver : peer.getTransceivers()) {
            if (videos.size() < cameras.size() && transceiver.getReceiver().getTrack() instanceof VideoTrack) {
                videos.add(new VideoSender(factories, transceiver, cameras.get(videos.size())));
            }
        }
        if (!offer.contains("\nm=")) {
            throw OfferRefusedException.ofOffer("The offer asks for neither video nor data channels");
        }
        String answer = negotiation.answer(gathering.done());
        gathering.check(answer);
        return factories.playoutDelay().restoreAnswer(offer, answer);
    }

    /** In seconds, as the connectivity checks on the path in use last measured it. */
    CompletableFuture<OptionalDouble> roundTrip() {
        CompletableFuture<OptionalDouble> result = new CompletableFuture<>();
        peer.getStats(report -> NativeCalls.callback(() -> result.complete(report.getStats().values().stream()
                .filter(entry -> entry.getType() == RTCStatsType.TRANSPORT)
                .map(transport ->
                        report.getStats().get(transport.getAttributes().get("selectedCandidatePairId")))
                .filter(Objects::nonNull)
                .map(pair -> pair.getAttributes().get("currentRoundTripTime"))
                .filter(Objects::nonNull)
                .mapToDouble(seconds -> ((Number) seconds).doubleValue())
                .max())));
        return result;
    }

    boolean isConnected() {
        return connected;
    }

    /** Once this returns with false, nothing more of this connection's reaches control but an emergency stop. */
    void setSeated(boolean isSeated) {
        seated = isSeated;
        limiter.setSeated(isSeated);
        // Later, so that the robot's stop does not wait for the encoders.
        onOwnersThread(() -> {
            if (connected) {
                videos.forEach(video -> video.limit(seated));
            }
        });
    }

    boolean canSend(ChannelKind kind) {
        RTCDataChannel channel = byKind.get(kind);
        return !closed
                && channel != null
                && channel.getState() == RTCDataChannelState.OPEN
                && channel.getBufferedAmount()
                        < (kind == ChannelKind.STATE ? MAX_UNSENT_STATE_BYTES : MAX_UNSENT_BYTES);
    }

    /** Only after {@link #canSend}. */
    void send(ChannelKind kind, String text) {
        requireNonNull(byKind.get(kind)).sendAsync(new RTCDataChannelBuffer(UTF_8.encode(text), false));
    }

    void say(String text) {
        if (canSend(ChannelKind.CONTROL)) {
            send(ChannelKind.CONTROL, Json.string(TAG_START.matcher(text).replaceAll("\u2039")));
        }
    }

    void close() {
        closed = true;
        videos.forEach(VideoSender::detach);
        channels.forEach(RTCDataChannel::unregisterObserver);
        NativeCalls.close(peer);
        channels.forEach(channel -> NativeCalls.dispose(channel::dispose));
        videos.forEach(VideoSender::close);
    }

    private void onOwnersThread(Runnable action) {
        owner.run(() -> {
            if (!closed) {
                action.run();
            }
        });
    }

    private void startVideo() {
        if (!connected) {
            connected = true;
            videos.forEach(video -> video.start(seated));
            EncoderThreads.demoteSoon();
        }
    }

    private void addChannel(RTCDataChannel channel) {
        channels.add(channel);
        Optional<ChannelKind> kind = ChannelKind.labelled(channel.getLabel());
        if (channels.size() > MAX_CHANNELS) {
            owner.onEnded(PeerSession.this, "The page opened more than " + MAX_CHANNELS + " channels");
        } else if (kind.isEmpty()) {
            LOG.warn("Closed a data channel with the unknown label {}", Text.quote(channel.getLabel()));
            onOwnersThread(channel::close);
        } else {
            byKind.put(kind.get(), channel);
            channel.registerObserver(new ChannelObserver(kind.get(), channel));
        }
    }

    private final class PeerObserver extends IceGathering {
        PeerObserver(IceSettings ice) {
            super(ice);
        }

        @Override
        public void onConnectionChange(RTCPeerConnectionState state) {
            NativeCalls.callback(() -> {
                switch (state) {
                    case CONNECTED -> onOwnersThread(PeerSession.this::startVideo);
                    case DISCONNECTED, FAILED -> owner.onEnded(PeerSession.this, "The link failed");
                    case CLOSED -> owner.onEnded(PeerSession.this, "The link closed");
                    default -> {}
                }
            });
        }

        @Override
        public void onDataChannel(RTCDataChannel channel) {
            NativeCalls.callback(() -> addChannel(channel));
        }
    }

    private final class ChannelObserver implements RTCDataChannelObserver {
        private final ChannelKind kind;
        private final RTCDataChannel channel;

        ChannelObserver(ChannelKind kind, RTCDataChannel channel) {
            this.kind = kind;
            this.channel = channel;
        }

        @Override
        public void onBufferedAmountChange(long previousAmount) {}

        /** An operator who can no longer send a stop must not go on driving. */
        @Override
        public void onStateChange() {
            NativeCalls.callback(() -> {
                if (kind == ChannelKind.CONTROL && channel.getState().compareTo(RTCDataChannelState.CLOSING) >= 0) {
                    owner.onEnded(PeerSession.this, "The link closed");
                }
            });
        }

        @Override
        public void onMessage(RTCDataChannelBuffer message) {
            if (!closed) {
                NativeCalls.callback(() -> limiter.receive(kind, message.data));
            }
            factories.countMessage();
        }
    }
}
