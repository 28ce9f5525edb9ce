package dev.teleopd.learning.dataset.video;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_open;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set_int;

import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;

/** An MP4 file of one video stream at a constant rate, written packet by packet. */
final class Mp4Output implements AutoCloseable {
    /** The time scale is a multiple of the rate, so that every frame's time is exact. */
    private static final int TICKS_PER_FRAME = 512;

    private final Path file;
    private final AVFormatContext format = new AVFormatContext(null);
    private final AVIOContext io = new AVIOContext(null);

    Mp4Output(Path file, AVCodecParameters codec, int fps, String flags) throws IOException {
        this.file = file;
        AVDictionary options = new AVDictionary(null);
        try {
            Ffmpeg.check(avformat_alloc_output_context2(format, null, "mp4", Ffmpeg.url(file)), file);
            AVStream stream = avformat_new_stream(format, null);
            Ffmpeg.check(avcodec_parameters_copy(stream.codecpar(), codec), file);
            stream.time_base().num(1).den(fps * TICKS_PER_FRAME);
            stream.avg_frame_rate().num(fps).den(1);
            Ffmpeg.check(avio_open(io, Ffmpeg.url(file), AVIO_FLAG_WRITE), file);
            format.pb(io).flush_packets(1);
            av_dict_set(options, "movflags", flags, 0);
            av_dict_set_int(options, "video_track_timescale", (long) fps * TICKS_PER_FRAME, 0);
            Ffmpeg.check(avformat_write_header(format, options), file);
        } catch (IOException e) {
            close();
            throw e;
        } finally {
            av_dict_free(options);
        }
    }

    /** The times are in frames. */
    void write(AVPacket packet, long shownAt, long decodedAt) throws IOException {
        packet.stream_index(0)
                .pts(shownAt * TICKS_PER_FRAME)
                .dts(decodedAt * TICKS_PER_FRAME)
                .duration(TICKS_PER_FRAME);
        Ffmpeg.check(av_write_frame(format, packet), file);
    }

    void finish() throws IOException {
        Ffmpeg.check(av_write_trailer(format), file);
        Ffmpeg.check(avio_closep(io), file);
    }

    @Override
    public void close() {
        if (!io.isNull()) {
            avio_closep(io);
        }
        avformat_free_context(format);
        format.setNull();
    }
}
