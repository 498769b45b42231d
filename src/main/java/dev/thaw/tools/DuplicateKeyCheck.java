package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.List;

/** Counts the keys of a snapshot as it is read, and refuses any that comes twice. */
final class DuplicateKeyCheck {
    private static final int MAX_EXPECTED_KEYS = 7_500_000;
    private static final int HEAP_PER_EXPECTED_KEY = 256;

    private final Fingerprints seen = new Fingerprints(0);
    private final Snapshot snapshot;
    private long keys;
    private boolean hasLeftOut;

    DuplicateKeyCheck(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    long keys() {
        return keys;
    }

    /** Shards may share a key, as long as a filter admits no more than one copy. */
    void add(Entry entry, boolean isAdmitted) throws SnapshotException {
        int db = isAdmitted ? entry.db() : ~entry.db();
        hasLeftOut |= !isAdmitted;
        boolean isNew = isNew(db, entry.key());
        boolean isRepeated =
                snapshot.isMerged() ? isAdmitted && !isNew : !isNew || (hasLeftOut && seen.contains(~db, entry.key()));
        if (isRepeated) {
            throw snapshot.repeated(entry.at(), entry.db(), entry.key());
        }
    }

    /** Makes room for the keys that are likely to come. The guess may be wrong, so it gets little of the heap. */
    void expect(long likelyKeys) {
        seen.reserve((int) Math.min(
                likelyKeys, Math.min(MAX_EXPECTED_KEYS, Runtime.getRuntime().maxMemory() / HEAP_PER_EXPECTED_KEY)));
    }

    /** For a reading in which every key is admitted. */
    void addAll(KeyBatch batch) throws SnapshotException {
        int added = seen.addAll(batch.size(), batch::db, batch::key);
        keys += added;
        if (added < batch.size()) {
            throw batch.isMerged(added)
                    ? snapshot.repeated(batch.at(added), batch.db(added), batch.key(added))
                    : SnapshotException.repeated(batch.at(added), batch.db(added), batch.key(added));
        }
    }

    /** For a reading in which every key is admitted. Stops at the first key that has come before, and returns how many precede it. */
    int addUpToRepeat(List<Entry> entries) {
        int added = seen.addAll(
                entries.size(), i -> entries.get(i).db(), i -> entries.get(i).key());
        keys += added;
        return added;
    }

    private boolean isNew(int db, Bytes key) {
        boolean isNew = seen.add(db, key);
        keys += isNew ? 1 : 0;
        return isNew;
    }
}
