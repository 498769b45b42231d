package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Counts the keys of a snapshot as it is read, and refuses any that comes twice. */
final class DuplicateKeyCheck {
    private final Fingerprints seen = new Fingerprints(0);
    private long keys;

    long keys() {
        return keys;
    }

    void add(Entry entry) throws SnapshotException {
        if (!isNew(entry.db(), entry.key())) {
            throw entry.repeated();
        }
    }

    /** Adds the plain strings that directly follow an entry, without making entries of them. */
    void addStringsAfter(Entry entry, Snapshot snapshot) throws SnapshotException {
        List<SnapshotException> repeats = new ArrayList<>();
        snapshot.passPlainStrings((key, value, deadline, offset) -> {
            if (!isNew(entry.db(), key)) {
                repeats.add(SnapshotException.repeated(entry.at().withOffset(offset), entry.db(), key));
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
