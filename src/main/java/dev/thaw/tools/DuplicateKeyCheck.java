package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Counts the keys of a snapshot as it is read, and refuses any that comes twice. */
final class DuplicateKeyCheck {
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
        boolean isRepeated = snapshot.isMerged()
                ? isAdmitted && !isNew
                : !isNew || (hasLeftOut && seen.find(~db, entry.key()).isPresent());
        if (isRepeated) {
            throw snapshot.repeated(entry.at(), entry.db(), entry.key());
        }
    }

    /** Adds the plain strings that directly follow an entry, without making entries of them. */
    void addStringsAfter(Entry entry) throws SnapshotException {
        List<SnapshotException> repeats = new ArrayList<>();
        snapshot.passPlainStrings((key, value, deadline, offset) -> {
            if (!isNew(entry.db(), key)) {
                repeats.add(snapshot.repeated(entry.at().withOffset(offset), entry.db(), key));
            }
            return repeats.isEmpty();
        });
        if (!repeats.isEmpty()) {
            throw repeats.get(0);
        }
    }

    private boolean isNew(int db, Bytes key) {
        boolean isNew = seen.add(db, key);
        keys += isNew ? 1 : 0;
        return isNew;
    }
}
