package dev.thaw.rdb;

import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.Unchecked;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;

/** The writing side of {@link Compression}. */
final class Compressors {
    private Compressors() {}

    static byte[] compress(Compression format, byte[] plain) {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        Unchecked.run(() -> {
            try (OutputStream out = open(format, compressed)) {
                out.write(plain);
            }
        });
        return compressed.toByteArray();
    }

    private static OutputStream open(Compression format, OutputStream target) throws IOException {
        var linkedBlocks = new FramedLZ4CompressorOutputStream.Parameters(
                FramedLZ4CompressorOutputStream.BlockSize.K64, true, false, true);
        return switch (format) {
            case GZIP -> new GZIPOutputStream(target);
            case ZSTD -> new ZstdOutputStream(target);
            case LZ4 -> new FramedLZ4CompressorOutputStream(target, linkedBlocks);
        };
    }
}
