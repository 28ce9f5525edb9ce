package dev.teleopd.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ends. */
public final class TextFile {
    private static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** The whole of a settings-sized file, with {@code \n} as its line ends. */
    public static String read(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException("it is larger than 16 MiB");
            }
            return decode(bytes);
        } catch (IOException e) {
            throw new ConfigException("cannot read " + file + ": " + Text.reason(e), e);
        }
    }

    /** A file that ships in the jar, by its path under {@code config/}. */
    public static Optional<String> bundled(String path) {
        try (InputStream stream = TextFile.class.getResourceAsStream("/dev/teleopd/defaults/" + path)) {
            return stream == null ? Optional.empty() : Optional.of(decode(stream.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For long inputs. Bytes that are not text become U+FFFD. */
    public static BufferedReader reader(InputStream stream) throws IOException {
        BufferedInputStream buffered = new BufferedInputStream(stream);
        buffered.mark(4);
        Charset charset = charsetOf(buffered.readNBytes(4));
        buffered.reset();
        BufferedReader reader = new BufferedReader(new InputStreamReader(buffered, charset));
        reader.mark(1);
        if (reader.read() != 0xFEFF) {
            reader.reset();
        }
        return reader;
    }

    private static String decode(byte[] bytes) throws IOException {
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean malformed = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (malformed) {
            long line = text.chars().filter(c -> c == '\n').count() + 1;
            throw new IOException("line " + line + " is not " + charset + " text; save the file as UTF-8");
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Without a mark the zero bytes tell, because every format that we read starts with an ASCII character. */
    private static Charset charsetOf(byte[] bytes) {
        int head = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (head >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if ((head & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return head >>> 16 == 0xFFFE || (head & 0xFF0000) == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
