package dev.teleopd.server.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves a large file in the parts that a video player asks for. */
final class ByteRanges {
    private static final Pattern RANGE = Pattern.compile("(?i)bytes=(?:(\\d{1,18})-(\\d{1,18})?|-(\\d{1,18}))");

    /** A player asks for all the rest, and asks again when it gets less. */
    private static final int MAX_PART_BYTES = 1 << 20;

    private ByteRanges() {}

    static Response serve(Path path, String type, String header) throws IOException {
        try (FileChannel file = FileChannel.open(path)) {
            long size = file.size();
            Matcher range = RANGE.matcher(header.strip());
            if (!range.matches()) {
                if (size > Integer.MAX_VALUE) {
                    throw new IOException("it is over 2 GiB; ask for a Range");
                }
                // Loaded here, so that the network's thread does not wait for the disk.
                ByteBuffer whole =
                        file.map(FileChannel.MapMode.READ_ONLY, 0, size).load();
                return Response.of(HttpResponseStatus.OK, type, whole).with("Accept-Ranges", "bytes");
            }
            long first = range.group(1) == null
                    ? Math.max(0, size - Long.parseLong(range.group(3)))
                    : Long.parseLong(range.group(1));
            long end = range.group(2) == null ? size : Math.min(size, Long.parseLong(range.group(2)) + 1);
            if (first >= end) {
                return Response.text(
                                HttpResponseStatus.REQUESTED_RANGE_NOT_SATISFIABLE, "The file has " + size + " bytes")
                        .with("Content-Range", "bytes */" + size);
            }
            byte[] part = Channels.newInputStream(file.position(first))
                    .readNBytes((int) Math.min(MAX_PART_BYTES, end - first));
            return Response.of(HttpResponseStatus.PARTIAL_CONTENT, type, ByteBuffer.wrap(part))
                    .with("Accept-Ranges", "bytes")
                    .with("Content-Range", "bytes " + first + "-" + (first + part.length - 1) + "/" + size);
        }
    }
}
