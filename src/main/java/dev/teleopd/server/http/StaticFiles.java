package dev.teleopd.server.http;

import static java.util.Objects.requireNonNull;

import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/** Serves a directory, on disk or in the jar. It reads files, so it runs off the network's thread; not thread-safe. */
final class StaticFiles {
    private static final long MAX_FILE_BYTES = 64 << 20;
    private static final long CACHE_BYTES = 32 << 20;
    private static final int MIN_COMPRESSED_BYTES = 512;
    private static final Pattern REFUSES_GZIP = Pattern.compile("gzip\\s*;\\s*q=0(\\.0*)?\\s*(,|$)");
    private static final String UTF8 = "; charset=utf-8";
    private static final Map<String, String> TYPES = Map.ofEntries(
            Map.entry("html", "text/html" + UTF8),
            Map.entry("css", "text/css" + UTF8),
            Map.entry("js", "text/javascript" + UTF8),
            Map.entry("mjs", "text/javascript" + UTF8),
            Map.entry("txt", "text/plain" + UTF8),
            Map.entry("json", "application/json"),
            Map.entry("map", "application/json"),
            Map.entry("wasm", "application/wasm"),
            Map.entry("pdf", "application/pdf"),
            Map.entry("svg", "image/svg+xml"),
            Map.entry("png", "image/png"),
            Map.entry("jpg", "image/jpeg"),
            Map.entry("jpeg", "image/jpeg"),
            Map.entry("ico", "image/x-icon"),
            Map.entry("woff2", "font/woff2"));

    private record Key(Path file, FileTime modified, long size, boolean gzip) {}

    private record Content(ByteBuffer bytes, String tag) {}

    private final Path root;
    private final Map<Key, Content> cache = new HashMap<>();

    StaticFiles(Path root) {
        this.root = root;
    }

    /** The page that ships with teleopd. */
    static StaticFiles builtIn() {
        try {
            URI index = requireNonNull(
                            StaticFiles.class.getResource("/dev/teleopd/page/index.html"), "the page is not built")
                    .toURI();
            if (index.getScheme().equals("jar")) {
                try {
                    FileSystems.newFileSystem(index, Map.of());
                } catch (FileSystemAlreadyExistsException opened) {
                    // The jar stays open for the life of the process, and a second daemon in it shares it.
                }
            }
            return new StaticFiles(requireNonNull(Path.of(index).getParent()));
        } catch (IOException | URISyntaxException e) {
            throw new Failure("cannot read the page from the jar: " + Text.reason(e), e);
        }
    }

    Response serve(String path, HttpHeaders request) {
        try {
            Path file = find(path.endsWith("/") ? path + "index.html" : path);
            String name = file.toString().toLowerCase(Locale.ROOT);
            String type = TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), "application/octet-stream");
            String encodings = request.get("Accept-Encoding", "");
            boolean gzip = encodings.contains("gzip")
                    && !REFUSES_GZIP.matcher(encodings).find()
                    && type.matches("text/.*|.*(json|wasm|xml)")
                    && Files.size(file) >= MIN_COMPRESSED_BYTES;
            FileTime modified = Files.getLastModifiedTime(file);
            Content content = content(new Key(file, modified, Files.size(file), gzip));
            String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                    modified.toInstant().atOffset(ZoneOffset.UTC));
            boolean unchanged = request.contains("If-None-Match")
                    ? request.get("If-None-Match").contains(content.tag())
                    : date.equals(request.get("If-Modified-Since"));
            Response reply = Response.of(
                            unchanged ? HttpResponseStatus.NOT_MODIFIED : HttpResponseStatus.OK, type, content.bytes())
                    .with("Cache-Control", "private, no-cache")
                    .with("Vary", "Accept-Encoding")
                    .with("ETag", content.tag())
                    .with("Last-Modified", date);
            return gzip ? reply.with("Content-Encoding", "gzip") : reply;
        } catch (IOException | InvalidPathException e) {
            throw new HttpException(HttpResponseStatus.NOT_FOUND, "There is no such file");
        }
    }

    /** Hidden files, {@code ..} and links that lead outside do not exist. */
    private Path find(String path) throws IOException {
        if (path.contains("/.") || path.contains("\\") || !path.startsWith("/")) {
            throw new NoSuchFileException(path);
        }
        Path realRoot = root.toRealPath();
        Path file = realRoot.resolve(path.substring(1)).toRealPath();
        if (!file.startsWith(realRoot) || !Files.isRegularFile(file)) {
            throw new NoSuchFileException(path);
        }
        return file;
    }

    private Content content(Key key) throws IOException {
        Content content = cache.get(key);
        if (content != null) {
            return content;
        }
        if (key.size() > MAX_FILE_BYTES) {
            throw new HttpException(HttpResponseStatus.FORBIDDEN, "Files over 64 MiB are not served");
        }
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (OutputStream out = key.gzip() ? new GZIPOutputStream(buffer) : buffer) {
            Files.copy(key.file(), out);
        }
        byte[] bytes = buffer.toByteArray();
        content = new Content(
                ByteBuffer.wrap(bytes).asReadOnlyBuffer(),
                '"' + HexFormat.of().formatHex(Sha256.sha256().digest(bytes), 0, 12) + '"');
        if (cache.values().stream().mapToLong(kept -> kept.bytes().remaining()).sum() + bytes.length > CACHE_BYTES) {
            cache.clear();
        }
        cache.put(key, content);
        return content;
    }
}
