package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The frame formats that are found around snapshots and inside them. All are read as streams. */
public enum Compression {
    GZIP("gzip", "1f8b"),
    ZSTD("zstd", "28b52ffd"),
    LZ4("lz4", "04224d18"),
    LEGACY_LZ4("lz4", "02214c18"),
    BZIP2("bzip2", "425a68"),
    XZ("xz", "fd377a585a00");

    static final int LONGEST_MAGIC = 6;

    private static final int SHARE_OF_HEAP_FOR_XZ = 3;

    private final String program;

    @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to it.
    private final Bytes magic;

    Compression(String program, String magic) {
        this.program = program;
        this.magic = Bytes.wrap(HexFormat.of().parseHex(magic));
    }

    /** A skippable frame counts as zstd, whose reader also takes LZ4 frames after it. */
    public static Optional<Compression> recognise(Bytes start) {
        return Frames.isSkippable(start)
                ? Optional.of(ZSTD)
                : Stream.of(values())
                        .filter(format -> start.startsWith(format.magic))
                        .findAny();
    }

    /** Decompresses a stream that must hold nothing but frames. */
    public InputStream expand(InputStream compressed) {
        return expand(compressed, stray -> {
            throw new MalformedDataException(stray);
        });
    }

    /**
     * Decompresses a run of frames. Whatever a library throws becomes a {@link MalformedDataException}, so a failure of
     * the disk beneath must come as an {@link UncheckedIOException}.
     *
     * @param strayBytes is given a clause, on the thread that reads, if the frames are followed by something else that the
     *     format's own program would pass over
     */
    public InputStream expand(InputStream compressed, Consumer<String> strayBytes) {
        return new Frames(this, compressed, strayBytes);
    }

    String program() {
        return program;
    }

    boolean toleratesStrayBytes() {
        return this != ZSTD && this != XZ;
    }

    /** Whether these bytes are the beginning of a frame, or all that a cut has left of its magic number. */
    boolean couldBegin(Bytes start) {
        return start.startsWith(magic) || magic.startsWith(start);
    }

    /** The content of one frame. At its end, the input stands just after the frame. */
    InputStream openFrame(BufferedInputStream in) throws IOException {
        return switch (this) {
            case GZIP -> new GzipMember(in);
            case ZSTD -> ZstdFrame.open(in);
            case LZ4 -> new FramedLZ4CompressorInputStream(in);
            case LEGACY_LZ4 -> new LegacyLz4Frame(in);
            case BZIP2 -> new BZip2CompressorInputStream(in);
            case XZ -> new XZInputStream(in, xzLimitInKb()); // It reads all streams, and the padding between them.
        };
    }

    private static int xzLimitInKb() {
        return (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP_FOR_XZ / 1024);
    }
}
