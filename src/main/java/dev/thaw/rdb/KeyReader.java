package dev.thaw.rdb;

import java.io.IOException;
import java.util.Optional;

/** Reads the keys of one stream, which is either RDB data or JSON Lines. */
public interface KeyReader {
    /** The next key, or empty once the end has been reached and checked. Keys read before any damage still come. */
    Optional<Entry> next() throws IOException, SnapshotException;

    default void passSmallRecords(SmallRecords.Sink sink) throws IOException {}

    /** Takes over the stream, to read the snapshot that is joined to the end of this one. */
    default KeyReader readSequel(Metadata metadata) throws IOException {
        throw new IllegalStateException("No snapshot follows.");
    }

    default void close() {}
}
