package dev.teleopd.learning.dataset.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;
import static org.bytedeco.ffmpeg.presets.avutil.AVERROR_EAGAIN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Decodes packets into the mean brightness, from 0 to 255, of each cell of a 16 by 12 grid. */
final class Thumbnails implements AutoCloseable {
    private static final int COLUMNS = 16;
    private static final int ROWS = 12;

    private final Path file;
    private final LongPredicate isWanted;
    private final Consumer<float[]> each;
    private final AVCodecContext codec;
    private final AVFrame frame;

    Thumbnails(Path file, AVCodecParameters parameters, LongPredicate isWanted, Consumer<float[]> each)
            throws IOException {
        this.file = file;
        this.isWanted = isWanted;
        this.each = each;
        // FFmpeg's own AV1 decoder needs a graphics card.
        AVCodec decoder = parameters.codec_id() == AV_CODEC_ID_AV1
                ? avcodec_find_decoder_by_name("libaom-av1")
                : avcodec_find_decoder(parameters.codec_id());
        codec = avcodec_alloc_context3(decoder);
        frame = av_frame_alloc();
        try {
            Ffmpeg.check(avcodec_parameters_to_context(codec, parameters), file);
            Ffmpeg.check(avcodec_open2(codec, decoder, (AVDictionary) null), file);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Null ends the stream. */
    void decode(@Nullable AVPacket packet) throws IOException {
        Ffmpeg.check(avcodec_send_packet(codec, packet), file);
        while (receive()) {
            if (isWanted.test(frame.best_effort_timestamp())) {
                // The decoder paints over what it cannot read, and reports success.
                if (frame.decode_error_flags() != 0 || (frame.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0) {
                    throw new IOException(file + " has a damaged frame");
                }
                each.accept(cells());
            }
        }
    }

    @Override
    public void close() {
        av_frame_free(frame);
        avcodec_free_context(codec);
    }

    private boolean receive() throws IOException {
        int result = avcodec_receive_frame(codec, frame);
        return result != AVERROR_EAGAIN() && result != AVERROR_EOF && Ffmpeg.check(result, file) >= 0;
    }

    private float[] cells() {
        int width = frame.width();
        int height = frame.height();
        int stride = frame.linesize(0);
        int depth = av_pix_fmt_desc_get(frame.format()).comp(0).depth();
        ByteBuffer luma =
                frame.data(0).capacity((long) stride * height).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        float[] sums = new float[COLUMNS * ROWS];
        int[] counts = new int[sums.length];
        for (int y = 0; y < height; y += 2) {
            for (int x = 0; x < width; x += 2) {
                int cell = y * ROWS / height * COLUMNS + x * COLUMNS / width;
                sums[cell] += depth > 8
                        ? (luma.getShort(y * stride + 2 * x) & 0xFFFF) >> (depth - 8)
                        : luma.get(y * stride + x) & 0xFF;
                counts[cell]++;
            }
        }
        for (int cell = 0; cell < sums.length; cell++) {
            sums[cell] /= Math.max(1, counts[cell]);
        }
        return sums;
    }
}
