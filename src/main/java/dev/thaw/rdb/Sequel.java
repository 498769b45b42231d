package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.ByteSource;
import java.io.IOException;
import java.nio.file.Path;

/** What comes after the end of a snapshot, in the same stream. */
public enum Sequel {
    /** The end of the stream, or bytes that have been passed over with a warning. */
    NOTHING,
    /** Another snapshot, as in shards that were joined with cat. */
    SNAPSHOT,
    /** Commands, as in an AOF with an RDB preamble. */
    COMMANDS;

    private static final int TRANSFER_MARK_SIZE = 40;
    private static final int DRAGONFLY_BLOCK_SIZE = 4096;

    /** Leaves the source at the start of a snapshot or of commands, and otherwise reads it to its end. */
    static Sequel find(ByteSource source, Path file, Metadata metadata) throws IOException {
        if (metadata.isWrapped() && source.peek(TRANSFER_MARK_SIZE).latin1().matches("[0-9a-f]{40}")) {
            source.skip(TRANSFER_MARK_SIZE);
        }
        boolean isDragonflys =
                metadata.text("df-ver").isPresent() || file.toString().contains(".dfs");
        if (isDragonflys && Header.parse(source.peek(Header.SIZE)).isEmpty()) {
            // Dragonfly fills its last block with whatever its buffer held.
            source.skip(Math.floorMod(-source.offset(), DRAGONFLY_BLOCK_SIZE));
        }
        Bytes start = source.peek(Header.SIZE);
        if (Header.parse(start).isPresent()) {
            return SNAPSHOT;
        }
        if (start.latin1().matches("(?s)(\\*\\d|#TS).*")
                || (metadata.isPartOfAof() && "*#".indexOf(source.peek()) >= 0)) {
            return COMMANDS;
        }
        long offset = source.offset();
        long unexplained = source.skip(Long.MAX_VALUE);
        if (unexplained > 0) {
            metadata.warn("Passed over %s after the end of the snapshot in %s, from offset %d."
                    .formatted(Figures.count(unexplained, "unexplained byte"), file, offset));
        }
        return NOTHING;
    }
}
