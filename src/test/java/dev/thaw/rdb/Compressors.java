package dev.thaw.rdb;

import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.Unchecked;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** The writing side of {@link Compression}. */
public final class Compressors {
    private Compressors() {}

    public static byte[] compress(Compression format, byte[] plain) {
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
            case LEGACY_LZ4 -> legacyLz4(target);
            case BZIP2 -> new BZip2CompressorOutputStream(target);
            case XZ -> new XZOutputStream(target, new LZMA2Options(1));
        };
    }

    private static OutputStream legacyLz4(OutputStream target) {
        return new ByteArrayOutputStream() {
            @Override
            public void close() throws IOException {
                Lz4Compressor compressor = new Lz4Compressor();
                byte[] block = new byte[compressor.maxCompressedLength(count)];
                int size = compressor.compress(buf, 0, count, block, 0, block.length);
                target.write(ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(0x184C2102)
                        .putInt(size)
                        .array());
                target.write(block, 0, size);
            }
        };
    }
}
