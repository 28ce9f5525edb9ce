package dev.teleopd.learning.dataset.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import dev.teleopd.support.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;

/** One episode's stretch of an MP4 file, to be read once: timed, copied or decoded. */
public final class VideoFile implements AutoCloseable {
    private final Path file;
    private final int fps;
    private final double fromSeconds;
    private final int frames;
    private final AVFormatContext format;
    private final AVStream stream;
    private final AVPacket packet;

    /** The stretch begins at a time within the file, and has at most so many frames. */
    public VideoFile(Path file, int fps, double fromSeconds, int frames) throws IOException {
        Ffmpeg.load();
        this.file = file;
        this.fps = fps;
        this.fromSeconds = fromSeconds;
        this.frames = frames;
        format = new AVFormatContext(null);
        // Only as MP4: a playlist under that name could make FFmpeg open other files and addresses.
        Ffmpeg.check(
                avformat_open_input(format, Ffmpeg.url(file), av_find_input_format("mp4"), (AVDictionary) null), file);
        Optional<AVStream> video = IntStream.range(0, format.nb_streams())
                .mapToObj(format::streams)
                .filter(candidate -> candidate.codecpar().codec_type() == AVMEDIA_TYPE_VIDEO)
                .findFirst();
        if (video.isEmpty()) {
            avformat_close_input(format);
            throw new IOException(file + " holds no video");
        }
        stream = video.get();
        packet = av_packet_alloc();
        if (fromSeconds > 0) {
            av_seek_frame(
                    format, stream.index(), (long) (fromSeconds / av_q2d(stream.time_base())), AVSEEK_FLAG_BACKWARD);
        }
    }

    public int width() {
        return stream.codecpar().width();
    }

    public int height() {
        return stream.codecpar().height();
    }

    /** When each whole frame is shown, in seconds from the stretch's start and in rising order. */
    public double[] times() {
        DoubleStream.Builder times = DoubleStream.builder();
        while (next()) {
            if (isInside(packet.pts())) {
                times.add(seconds(packet.pts()));
            }
        }
        return times.build().sorted().toArray();
    }

    /** Copies the packets into a file of their own, without encoding them again. */
    public void copyTo(Path target) throws IOException {
        try (Mp4Output output = new Mp4Output(target, stream.codecpar(), fps, "faststart")) {
            int copied = 0;
            while (next()) {
                if (!isInside(packet.pts())) {
                    continue;
                }
                if (copied++ == 0 && (packet.flags() & AV_PKT_FLAG_KEY) == 0) {
                    throw new IOException(
                            file + " has no key frame at " + Text.number(fromSeconds) + " s, where an episode begins");
                }
                output.write(packet, frameAt(packet.pts()), frameAt(packet.dts()));
            }
            if (copied != frames) {
                throw new IOException(file + " has " + copied + " of an episode's " + frames + " frames");
            }
            output.finish();
        }
    }

    /** Decodes the frames, and hands over for each the mean brightness of every cell of a coarse grid. */
    public void thumbnails(Consumer<float[]> each) throws IOException {
        try (Thumbnails decoder = new Thumbnails(file, stream.codecpar(), this::isInside, each)) {
            while (next()) {
                decoder.decode(packet);
            }
            decoder.decode(null);
        }
    }

    @Override
    public void close() {
        av_packet_free(packet);
        avformat_close_input(format);
    }

    /** False past the stretch, and where the file breaks off. */
    private boolean next() {
        do {
            av_packet_unref(packet);
            if (av_read_frame(format, packet) < 0 || (packet.flags() & AV_PKT_FLAG_CORRUPT) != 0) {
                return false;
            }
        } while (packet.stream_index() != stream.index());
        return frameAt(packet.dts()) < frames;
    }

    private boolean isInside(long ticks) {
        return frameAt(ticks) >= 0 && frameAt(ticks) < frames;
    }

    private long frameAt(long ticks) {
        return Math.round(seconds(ticks) * fps);
    }

    private double seconds(long ticks) {
        return ticks * av_q2d(stream.time_base()) - fromSeconds;
    }
}
