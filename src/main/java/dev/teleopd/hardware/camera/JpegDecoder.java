package dev.teleopd.hardware.camera;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ422P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUVJ444P;

import dev.teleopd.support.Failure;
import dev.teleopd.support.FfmpegLibrary;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** JPEG to its own planes, by FFmpeg, whose decoder has the SIMD that OpenCV's lacks. One thread owns it. */
final class JpegDecoder implements AutoCloseable {
    private static final long MAX_PIXELS = 1 << 25;

    private final AVCodecContext context;
    private final AVPacket packet;
    private final AVFrame decoded;
    private final List<Mat> planes = new ArrayList<>();

    JpegDecoder() {
        FfmpegLibrary.load(avcodec.class);
        AVCodec codec = avcodec.avcodec_find_decoder(AV_CODEC_ID_MJPEG);
        context = avcodec.avcodec_alloc_context3(codec).thread_count(1).max_pixels(MAX_PIXELS);
        // Else a picture that breaks off passes, with the rest of an earlier one below it.
        context.err_recognition(avcodec.AV_EF_EXPLODE);
        packet = avcodec.av_packet_alloc();
        decoded = avutil.av_frame_alloc();
        if (avcodec.avcodec_open2(context, codec, (AVDictionary) null) < 0) {
            close();
            throw new Failure("FFmpeg has no JPEG decoder");
        }
    }

    /**
     * Luma and the two chroma planes, in JPEG's full range, valid until the next call. Empty for a damaged picture, and no
     * planes for one of another kind than cameras send.
     */
    Optional<List<Mat>> decode(ByteBuffer jpeg) {
        releasePlanes();
        // The packet is FFmpeg's own, because its decoders read past the end.
        if (!jpeg.hasRemaining() || avcodec.av_new_packet(packet, jpeg.remaining()) < 0) {
            return Optional.empty();
        }
        packet.data().put(jpeg.array(), jpeg.arrayOffset() + jpeg.position(), jpeg.remaining());
        int sent = avcodec.avcodec_send_packet(context, packet);
        int result = sent < 0 ? sent : avcodec.avcodec_receive_frame(context, decoded);
        avcodec.av_packet_unref(packet);
        if (result == avutil.AVERROR_INVALIDDATA) {
            return Optional.empty();
        }
        int format = decoded.format();
        if (result >= 0
                && (format == AV_PIX_FMT_YUVJ420P || format == AV_PIX_FMT_YUVJ422P || format == AV_PIX_FMT_YUVJ444P)
                && decoded.linesize(0) > 0) {
            for (int plane = 0; plane < 3; plane++) {
                int width = plane == 0 || format == AV_PIX_FMT_YUVJ444P ? decoded.width() : (decoded.width() + 1) / 2;
                int height =
                        plane == 0 || format != AV_PIX_FMT_YUVJ420P ? decoded.height() : (decoded.height() + 1) / 2;
                int stride = decoded.linesize(plane);
                ByteBuffer bytes =
                        decoded.data(plane).capacity((long) stride * height).asByteBuffer();
                planes.add(new Mat(height, width, CvType.CV_8UC1, bytes, stride));
            }
        }
        return Optional.of(planes);
    }

    @Override
    public void close() {
        releasePlanes();
        avutil.av_frame_free(decoded);
        avcodec.av_packet_free(packet);
        avcodec.avcodec_free_context(context);
    }

    private void releasePlanes() {
        planes.forEach(Mat::release);
        planes.clear();
    }
}
