package dev.thaw.snapshot.spoilt;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.BulkInputStream;
import dev.thaw.rdb.encoding.Compression;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * Restores an input that may have been spoilt. A repair is proved on the whole input before the first byte is given out,
 * so neither salvage, nor a tool that prints as it reads, nor an unchecked checksum ever sees a guess.
 *
 * @param isPlainFile whether the input is all of {@code file}, which can then be read again with no copy
 */
public record SpoiltSnapshot(Path file, boolean isPlainFile, Consumer<String> warn) {
    /** How much of the start of an input shows what happened to it. */
    public static final int START_SIZE = 4096;

    /**
     * The original bytes, or empty if there is no sign of a mishap, in which case nothing has been read.
     *
     * @param start the first {@link #START_SIZE} bytes of {@code in}, or all of them
     * @throws SnapshotException if there was a mishap and no repair can be proved
     */
    public Optional<InputStream> restore(Bytes start, InputStream in) throws IOException, SnapshotException {
        String text = start.latin1();
        for (Mishap mishap : Mishap.values()) {
            OptionalInt begin = mishap.findIn(text);
            if (begin.isPresent()) {
                return Optional.of(undo(mishap, begin.getAsInt(), in));
            }
        }
        Optional<byte[]> original = start.length() < START_SIZE ? UnmarkedLineEnds.restore(start) : Optional.empty();
        original.ifPresent(bytes -> announce(Mishap.LINE_ENDS.description(), 0));
        return original.map(ByteArrayInputStream::new);
    }

    private InputStream undo(Mishap mishap, int begin, InputStream in) throws IOException, SnapshotException {
        if (mishap.repairs().isEmpty()) {
            throw new SnapshotException(
                    naming(mishap.description()) + ", which cannot be undone", mishap.remedy(begin));
        }
        Rereadable spoilt = isPlainFile ? Rereadable.file(file) : Rereadable.copyOf(file, in);
        try {
            for (Repair repair : mishap.repairs()) {
                Optional<Proof> proof = prove(repair, spoilt.from(begin));
                if (proof.isPresent()) {
                    announce(mishap.description(), proof.get().textAfter());
                    if (isPlainFile) { // The caller's own stream counts the progress, and is sure to be closed.
                        spoilt.close();
                        in.skipNBytes(begin);
                    }
                    InputStream original = apply(repair, isPlainFile ? in : spoilt.from(begin));
                    return new Proved(original, proof.get().length(), spoilt);
                }
            }
            throw new SnapshotException(
                    naming(mishap.description()) + ", and no valid checksum proves what undoing that gives",
                    mishap.remedy(begin));
        } catch (IOException | SnapshotException | RuntimeException failure) {
            spoilt.close();
            throw failure;
        }
    }

    private static Optional<Proof> prove(Repair repair, InputStream spoilt) throws IOException {
        try {
            BufferedInputStream candidate = new BufferedInputStream(apply(repair, spoilt));
            return looksSound(startOf(candidate)) ? Proof.of(candidate) : Optional.empty();
        } catch (MalformedDataException wrongGuess) {
            return Optional.empty();
        }
    }

    /** Spares most wrong guesses a pass over the input. */
    private static boolean looksSound(Bytes start) {
        return Header.parse(start).isPresent()
                && Mishap.LINE_ENDS.findIn(start.latin1()).isEmpty();
    }

    private static InputStream apply(Repair repair, InputStream spoilt) throws IOException {
        BufferedInputStream repaired = new BufferedInputStream(repair.undo(spoilt));
        return Compression.recognise(startOf(repaired))
                .map(format -> format.expand(repaired))
                .orElse(repaired);
    }

    private static Bytes startOf(BufferedInputStream in) throws IOException {
        in.mark(START_SIZE);
        byte[] start = in.readNBytes(START_SIZE);
        in.reset();
        return Bytes.wrap(start);
    }

    private void announce(String description, long textAfter) {
        warn.accept(naming(description) + ". Thaw undid that as it read, and the checksum proves the result."
                + (textAfter == 0
                        ? ""
                        : " It passed over " + Figures.count(textAfter, "byte") + " of text after the end."));
    }

    private String naming(String description) {
        return file + " was spoilt on its way: " + description;
    }

    /** The bytes that a proof covers. If they are abandoned, the source is closed when it is collected. */
    private static final class Proved extends BulkInputStream {
        private final InputStream in;
        private final Closeable source;
        private long left;

        Proved(InputStream in, long length, Closeable source) {
            this.in = in;
            this.left = length;
            this.source = source;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (left == 0) {
                source.close();
                return -1;
            }
            int count = in.read(target, offset, (int) Math.min(length, left));
            left -= Math.max(0, count);
            return count;
        }
    }
}
