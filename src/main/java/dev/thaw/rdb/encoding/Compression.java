package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The frame formats that are found around snapshots and inside them. All are read as streams. */
public enum Compression {
    GZIP("1f8b"),
    ZSTD("28b52ffd"),
    LZ4("04224d18");

    private final String magic;

    Compression(String magic) {
        this.magic = magic;
    }

    public static Optional<Compression> recognise(Bytes start) {
        return Stream.of(values())
                .filter(format -> start.startsWith(Bytes.wrap(HexFormat.of().parseHex(format.magic))))
                .findAny();
    }

    /**
     * Decompresses a stream. Whatever the library throws becomes a {@link MalformedDataException}, so a failure of the
     * disk beneath must come as an {@link UncheckedIOException}.
     */
    public InputStream expand(InputStream compressed) {
        return new Expanding(this, compressed);
    }

    private InputStream open(InputStream compressed) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(compressed, 1 << 16);
            case ZSTD -> new ZstdInputStream(compressed);
            case LZ4 -> new FramedLZ4CompressorInputStream(new BufferedInputStream(compressed));
        };
    }

    private static final class Expanding extends BulkInputStream {
        private final Compression format;
        private final InputStream compressed;
        private @Nullable InputStream plain;

        Expanding(Compression format, InputStream compressed) {
            this.format = format;
            this.compressed = compressed;
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            try {
                if (plain == null) {
                    plain = format.open(compressed);
                }
                return plain.read(target, offset, length);
            } catch (UncheckedIOException | MalformedDataException beneath) {
                throw beneath;
            } catch (IOException | RuntimeException corrupt) {
                throw new MalformedDataException(
                        String.valueOf(corrupt.getMessage()).contains("Window size too large")
                                ? "its zstd window is over 8 MB, which only zstd -d can expand"
                                : "its " + format.name().toLowerCase(Locale.ROOT) + " data is corrupt or cut short");
            }
        }
    }
}
