package dev.teleopd.hardware.camera;

import dev.teleopd.support.Failure;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a source's pictures into frames of the set size and rotation. The camera's thread owns it. */
final class FrameConverter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FrameConverter.class);

    private final List<FrameResizer> resizers;
    private final PictureDecoder generalDecoder = new PictureDecoder();
    private @Nullable JpegDecoder jpegs;
    private boolean triedFfmpeg;

    FrameConverter(CameraSettings settings) {
        this.resizers = List.of(
                new FrameResizer(settings, false), new FrameResizer(settings, true), new FrameResizer(settings, true));
    }

    /** Returns what writes it into a frame, which is valid until the next call; empty for a damaged picture. */
    Optional<Consumer<Frame>> convert(Picture picture) {
        if (picture instanceof Picture.Bgr bgr) {
            return Optional.of(fromBgr(bgr.pixels()));
        }
        ByteBuffer jpeg = ((Picture.Jpeg) picture).bytes();
        JpegDecoder fast = fastDecoder();
        if (fast == null) {
            return fromGeneralDecoder(jpeg);
        }
        return fast.decode(jpeg)
                .flatMap(planes -> planes.isEmpty() ? fromGeneralDecoder(jpeg) : Optional.of(fromPlanes(planes)));
    }

    @Override
    public void close() {
        resizers.forEach(FrameResizer::close);
        generalDecoder.close();
        Optional.ofNullable(jpegs).ifPresent(JpegDecoder::close);
    }

    private Optional<Consumer<Frame>> fromGeneralDecoder(ByteBuffer encoded) {
        return generalDecoder.decode(encoded).map(this::fromBgr);
    }

    private Consumer<Frame> fromPlanes(List<Mat> planes) {
        List<Mat> resized = IntStream.range(0, planes.size())
                .mapToObj(
                        i -> resizers.get(i).apply(planes.get(i), planes.get(0).size()))
                .toList();
        return frame -> frame.setFullRange(resized);
    }

    private Consumer<Frame> fromBgr(Mat bgr) {
        Mat resized = resizers.get(0).apply(bgr, bgr.size());
        return frame -> frame.setBgr(resized);
    }

    private @Nullable JpegDecoder fastDecoder() {
        if (!triedFfmpeg) {
            triedFfmpeg = true;
            try {
                jpegs = new JpegDecoder();
            } catch (Failure e) {
                LOG.warn("Cameras are decoded more slowly: {}", e.getMessage());
            }
        }
        return jpegs;
    }
}
