package dev.thaw.rdb;

import java.io.IOException;
import java.util.Optional;

/** Reads the keys of one stream, which is either RDB data or JSON Lines. */
public interface KeyReader {
    /** The next key, or empty once the end has been reached and checked. Keys read before any damage still come. */
    Optional<Entry> next() throws IOException, SnapshotException;

    default void passPlainStrings(PlainStrings.Sink sink) throws IOException {}

    default void close() {}
}
