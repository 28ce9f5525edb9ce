package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.RTCRtpEncodingParameters;
import dev.onvoid.webrtc.RTCRtpSendParameters;
import dev.onvoid.webrtc.RTCRtpSender;
import dev.onvoid.webrtc.RTCRtpTransceiver;
import dev.onvoid.webrtc.RTCRtpTransceiverDirection;
import dev.onvoid.webrtc.media.video.CustomVideoSource;
import dev.onvoid.webrtc.media.video.NativeI420Buffer;
import dev.onvoid.webrtc.media.video.VideoFrame;
import dev.onvoid.webrtc.media.video.VideoTrack;
import dev.teleopd.hardware.camera.Camera;
import dev.teleopd.hardware.camera.Frame;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** One camera's frames on their way into one connection. */
final class VideoSender implements AutoCloseable {
    /** Below this a picture is of no use, and libwebrtc has been seen to stay there under load. */
    private static final int MIN_KBPS = 150;

    private static final int VIEWER_BITRATE_DIVISOR = 4;

    private final Camera camera;
    private final CustomVideoSource source;
    private final VideoTrack track;
    private final RTCRtpSender sender;
    private final Consumer<Frame> sink = this::push;
    private volatile boolean everyOther;
    /** Owned by the camera's thread. */
    private boolean skipped;

    VideoSender(PeerFactoryRecycler factories, RTCRtpTransceiver transceiver, Camera camera) {
        this.camera = camera;
        this.source = factories.playoutDelay().newSource();
        this.track = factories.current().createVideoTrack(camera.settings().name(), source);
        this.sender = transceiver.getSender();
        sender.replaceTrack(track);
        transceiver.setDirection(RTCRtpTransceiverDirection.SEND_ONLY);
    }

    /** Only once negotiated: before that the sender has no encodings to limit. */
    void start(boolean forOperator) {
        limit(forOperator);
        camera.addSink(sink);
    }

    /** Each connection has encoders of its own, so a viewer gets less, to leave the processor and the uplink to the operator. */
    void limit(boolean forOperator) {
        int kbps = camera.settings().maxKbps() / (forOperator ? 1 : VIEWER_BITRATE_DIVISOR);
        RTCRtpSendParameters parameters = sender.getParameters();
        for (RTCRtpEncodingParameters encoding : parameters.encodings) {
            encoding.maxBitrate = 1000 * kbps;
            encoding.minBitrate = 1000 * Math.min(MIN_KBPS, kbps);
        }
        sender.setParameters(parameters);
        everyOther = !forOperator && camera.settings().fps() > 20;
    }

    /** Before the connection closes. */
    void detach() {
        camera.removeSink(sink);
    }

    /** After the connection has closed. */
    @Override
    public void close() {
        NativeCalls.dispose(track::dispose);
        source.dispose();
    }

    /** The encoder keeps its buffer for as long as it likes, so each frame gets a new one. */
    private void push(Frame frame) {
        skipped = everyOther && !skipped;
        if (skipped) {
            return;
        }
        NativeI420Buffer buffer = NativeI420Buffer.allocate(frame.width(), frame.height());
        try {
            ByteBuffer planes = frame.i420();
            copyPlane(planes, buffer.getDataY(), buffer.getStrideY(), frame.width(), frame.height());
            copyPlane(planes, buffer.getDataU(), buffer.getStrideU(), frame.width() / 2, frame.height() / 2);
            copyPlane(planes, buffer.getDataV(), buffer.getStrideV(), frame.width() / 2, frame.height() / 2);
            source.pushFrame(new VideoFrame(buffer, System.nanoTime()));
        } finally {
            buffer.release();
        }
    }

    private static void copyPlane(ByteBuffer from, ByteBuffer to, int stride, int width, int height) {
        if (stride == width) {
            to.put(0, from, from.position(), width * height);
        } else {
            for (int row = 0; row < height; row++) {
                to.put(row * stride, from, from.position() + row * width, width);
            }
        }
        from.position(from.position() + width * height);
    }
}
