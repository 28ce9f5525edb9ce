package dev.teleopd.learning.dataset.video;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_NEW_EXTRADATA;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_get_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;
import static org.bytedeco.ffmpeg.global.avutil.av_set_options_string;

import dev.teleopd.support.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.SizeTPointer;
import org.jspecify.annotations.Nullable;

/**
 * Encodes I420 pictures as H.264 or AV1. The file grows in fragments, so it is readable up to its
 * last key frame if the process dies, and becomes an ordinary MP4 when it is finished.
 */
public final class VideoEncoder implements AutoCloseable {
    /** Training reads frames at random, and decodes from the key frame before each. */
    public static final int KEY_FRAME_INTERVAL = 10;

    private static final int QUANTISER = 24;
    /** libaom in real time holds no picture back, and takes less than SVT-AV1, which lerobot uses, does at its fastest. */
    private static final String AV1_OPTIONS = "usage=realtime:cpu-used=8:lag-in-frames=0:crf=30";
    /** As many as there are cameras, since each caller waits for its pictures. */
    private static final Executor THREADS =
            Executors.newCachedThreadPool(body -> Threads.create("episode-encoder", body));

    private final Path file;
    private final AVCodecContext codec;
    private final AVFrame frame;
    private final AVPacket packet;
    private final BytePointer pixels;
    private final ByteBuffer pixelBytes;
    private final int fps;
    private @Nullable Mp4Output output;
    private long frames;

    public VideoEncoder(Path file, VideoCodec kind, int width, int height, int fps) throws IOException {
        Ffmpeg.load();
        this.file = file;
        this.fps = fps;
        AVCodec encoder = avcodec_find_encoder_by_name(kind == VideoCodec.AV1 ? "libaom-av1" : "libopenh264");
        if (encoder == null) {
            throw new IOException("this build of FFmpeg cannot encode " + kind.key());
        }
        codec = avcodec_alloc_context3(encoder);
        codec.width(width).height(height).pix_fmt(AV_PIX_FMT_YUV420P);
        codec.colorspace(AVCOL_SPC_SMPTE170M).color_range(AVCOL_RANGE_MPEG);
        codec.time_base().num(1).den(fps);
        codec.framerate().num(fps).den(1);
        codec.gop_size(KEY_FRAME_INTERVAL).thread_count(1).flags(AV_CODEC_FLAG_GLOBAL_HEADER);
        try {
            if (kind == VideoCodec.AV1) {
                Ffmpeg.check(av_set_options_string(codec.bit_rate(0).priv_data(), AV1_OPTIONS, "=", ":"), file);
            } else {
                // The quality is fixed; the rate is only a ceiling that must not come into play.
                codec.qmin(QUANTISER).qmax(QUANTISER).bit_rate((long) width * height * fps);
            }
            Ffmpeg.check(avcodec_open2(codec, encoder, (AVDictionary) null), file);
            Files.write(file, new byte[0]);
        } catch (IOException e) {
            avcodec_free_context(codec);
            throw e;
        }
        long luma = (long) width * height;
        pixels = new BytePointer(av_malloc(luma * 3 / 2)).capacity(luma * 3 / 2);
        pixelBytes = pixels.asByteBuffer();
        packet = av_packet_alloc();
        frame = av_frame_alloc().format(AV_PIX_FMT_YUV420P).width(width).height(height);
        frame.data(0, pixels).data(1, pixels.getPointer(luma)).data(2, pixels.getPointer(luma * 5 / 4));
        frame.linesize(0, width).linesize(1, width / 2).linesize(2, width / 2);
    }

    /**
     * Gives each encoder its picture, side by side: one core cannot keep up with more than one large camera. Returns or throws only
     * once all have ended, and leaves the buffers' positions alone.
     */
    public static void addToEach(List<VideoEncoder> encoders, List<ByteBuffer> pictures) throws IOException {
        try {
            CompletableFuture.allOf(IntStream.range(0, encoders.size())
                            .mapToObj(i -> CompletableFuture.runAsync(
                                    () -> encoders.get(i).addUnchecked(pictures.get(i)), THREADS))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof UncheckedIOException failed
                    ? requireNonNull(failed.getCause())
                    : new IOException(e.getCause());
        }
    }

    private void addUnchecked(ByteBuffer i420) {
        try {
            add(i420);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(ByteBuffer i420) throws IOException {
        pixelBytes.put(0, i420, i420.position(), i420.remaining());
        Ffmpeg.check(avcodec_send_frame(codec, frame.pts(frames)), file);
        // This encoder holds nothing back.
        Ffmpeg.check(avcodec_receive_packet(codec, packet), file);
        output = output == null ? openOutput() : output;
        output.write(packet, frames, frames);
        frames++;
    }

    /** Only with the first packet does libaom give the header, without which an unfinished file cannot be read. */
    private Mp4Output openOutput() throws IOException {
        AVCodecParameters parameters = avcodec_parameters_alloc();
        try (SizeTPointer size = new SizeTPointer(1)) {
            Ffmpeg.check(avcodec_parameters_from_context(parameters, codec), file);
            BytePointer header = av_packet_get_side_data(packet, AV_PKT_DATA_NEW_EXTRADATA, size);
            if (header != null && parameters.extradata_size() == 0) {
                BytePointer copy = new BytePointer(av_mallocz(size.get() + AV_INPUT_BUFFER_PADDING_SIZE));
                Pointer.memcpy(copy, header, size.get());
                parameters.extradata(copy).extradata_size((int) size.get());
            }
            return new Mp4Output(file, parameters, fps, "hybrid_fragmented+frag_keyframe");
        } finally {
            avcodec_parameters_free(parameters);
        }
    }

    public void finish() throws IOException {
        if (output != null) {
            output.finish();
        }
    }

    /** Call it once. */
    @Override
    public void close() {
        if (output != null) {
            output.close();
        }
        avcodec_free_context(codec);
        av_frame_free(frame);
        av_packet_free(packet);
        av_free(pixels);
    }
}
