package dev.teleopd.learning.dataset.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Page compression in plain Java. Parquet's own wants Hadoop, and native libraries in the temporary directory. */
final class Codecs implements CompressionCodecFactory {
    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName name) {
        SnappyCompressor snappy = new SnappyCompressor();
        return new BytesInputCompressor() {
            @Override
            public BytesInput compress(BytesInput page) throws IOException {
                byte[] plain = page.toInputStream().readAllBytes();
                byte[] packed = new byte[snappy.maxCompressedLength(plain.length)];
                return BytesInput.from(packed, 0, snappy.compress(plain, 0, plain.length, packed, 0, packed.length));
            }

            @Override
            public CompressionCodecName getCodecName() {
                return CompressionCodecName.SNAPPY;
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                return BytesInput.from(unpack(name, page.toInputStream().readAllBytes(), size));
            }

            @Override
            public void decompress(ByteBuffer page, int packedSize, ByteBuffer into, int size) throws IOException {
                byte[] packed = new byte[packedSize];
                page.get(packed);
                into.put(unpack(name, packed, size));
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public void release() {}

    private static byte[] unpack(CompressionCodecName name, byte[] packed, int size) throws IOException {
        return switch (name) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
            case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
            case GZIP -> {
                try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                    yield plain.readNBytes(size);
                }
            }
            default -> throw new IOException("it is compressed with " + name + "; write it with Snappy");
        };
    }

    private static byte[] unpack(Decompressor codec, byte[] packed, int size) {
        byte[] plain = new byte[size];
        codec.decompress(packed, 0, packed.length, plain, 0, size);
        return plain;
    }
}
