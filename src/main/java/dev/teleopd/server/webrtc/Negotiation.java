package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.CreateSessionDescriptionObserver;
import dev.onvoid.webrtc.RTCAnswerOptions;
import dev.onvoid.webrtc.RTCPeerConnection;
import dev.onvoid.webrtc.RTCSdpType;
import dev.onvoid.webrtc.RTCSessionDescription;
import dev.onvoid.webrtc.SetSessionDescriptionObserver;
import dev.teleopd.support.Text;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One offer and its answer, with webrtc-java's callbacks turned into calls that wait. */
record Negotiation(RTCPeerConnection peer) {
    private static final int WAIT_SECONDS = 3;

    void acceptOffer(String sdp) {
        Step step = new Step();
        try {
            peer.setRemoteDescription(new RTCSessionDescription(RTCSdpType.OFFER, sdp), step);
        } catch (RuntimeException | Error unparsable) {
            step.onFailure(Text.reason(unparsable));
        }
        step.await();
    }

    /** Returns once {@code gathered} completes, or with the candidates found in the time allowed. */
    String answer(CompletableFuture<Void> gathered) {
        describeLocally(step -> peer.createAnswer(new RTCAnswerOptions(), step));
        gathered.completeOnTimeout(null, WAIT_SECONDS, TimeUnit.SECONDS).join();
        return peer.getLocalDescription().sdp;
    }

    /** Gathering begins once a connection has made its own description, and adopted it. */
    void describeLocally(Consumer<CreateSessionDescriptionObserver> create) {
        Step creation = new Step();
        create.accept(creation);
        creation.await();
        Step setting = new Step();
        peer.setLocalDescription(creation.description, setting);
        setting.await();
    }

    private static final class Step implements CreateSessionDescriptionObserver, SetSessionDescriptionObserver {
        private final CompletableFuture<Optional<String>> error = new CompletableFuture<>();
        private volatile @Nullable RTCSessionDescription description;

        @Override
        public void onSuccess(RTCSessionDescription created) {
            description = created;
            onSuccess();
        }

        @Override
        public void onSuccess() {
            error.complete(Optional.empty());
        }

        @Override
        public void onFailure(String reason) {
            error.complete(Optional.of(reason));
        }

        void await() {
            Optional<String> reason = error.completeOnTimeout(
                            Optional.of("it took too long"), WAIT_SECONDS, TimeUnit.SECONDS)
                    .join();
            if (reason.isPresent()) {
                throw OfferRefusedException.ofOffer("The offer cannot be used: " + Text.oneLine(reason.get(), 200));
            }
        }
    }
}
