package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ListSpill;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.rdb.SnapshotException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** A data set that is open for reading its keys once, in order. */
public interface Snapshot extends AutoCloseable {
    /** The next key, or empty once all has been read and found sound. */
    Optional<Entry> next() throws SnapshotException;

    /** Waits a while for work that other threads do. Returns false if {@link #next} would still wait for it. */
    default boolean awaitNext(Duration patience) {
        return true;
    }

    /** A quicker way to some of the keys that directly follow the one that {@link #next} has just given, in its database. */
    default void passSmallRecords(SmallRecords.Sink sink) throws SnapshotException {}

    /** At first this has the aux fields with which the snapshot starts, such as its time. */
    Metadata metadata();

    /** The size on disk, which is 0 for a pipe. */
    long totalBytes();

    long bytesRead();

    /** Whether keys have come from several snapshots, so that one which comes twice need not be damage. */
    default boolean isMerged() {
        return false;
    }

    /** What to tell the user of a key that has come twice. */
    default SnapshotException repeated(Location at, int db, Bytes key) {
        return SnapshotException.repeated(at, db, key);
    }

    /** Once the keys have ended: the snapshot that is joined on in the same file. It takes over that file. */
    default Optional<Snapshot> sequel() throws SnapshotException {
        return Optional.empty();
    }

    /** Whether there is any key or function library. It takes the first key to find out. */
    default boolean holdsData() throws SnapshotException {
        return next().isPresent()
                || !metadata().functionLibraries().isEmpty()
                || metadata().sequel() == Sequel.SNAPSHOT;
    }

    default void skipKeys() throws SnapshotException {
        for (Optional<Entry> entry = next(); entry.isPresent(); entry = next()) {
            entry.get().spilled().ifPresent(ListSpill::close);
            passSmallRecords((key, value, deadline, offset, storedBytes) -> true);
        }
    }

    @Override
    void close();

    static Snapshot open(Path file, boolean verifyChecksum) throws SnapshotException {
        return open(file, ReadOptions.inMemory(verifyChecksum));
    }

    static Snapshot open(Path file, ReadOptions options) throws SnapshotException {
        return open(SnapshotSource.of(file), options);
    }

    /** Opens one snapshot: an RDB or JSON Lines file, or the Dragonfly set of which it is a part. */
    static Snapshot open(SnapshotSource source, ReadOptions options) throws SnapshotException {
        return StoredSnapshot.open(source, options);
    }

    /** Reads a snapshot from a stream, and takes over closing it. The name is for messages. */
    static Snapshot read(Path name, InputStream content, ReadOptions options) throws SnapshotException {
        return open(SnapshotSource.of(name, content), options);
    }
}
