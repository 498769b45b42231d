package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;

/** Says which keys a reading keeps. The others are read, checked and dropped one by one. */
public interface KeyFilter {
    KeyFilter ALL = (db, key) -> true;

    boolean keeps(int db, Bytes key);
}
