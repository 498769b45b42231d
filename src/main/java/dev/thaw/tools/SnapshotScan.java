package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.backup.MergedSnapshot;
import dev.thaw.backup.Selection;
import dev.thaw.bytes.Figures;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ListSpill;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.util.Optional;

/** One reading of a snapshot from start to end, as strict as a server's load. */
final class SnapshotScan implements AutoCloseable {
    interface Visitor {
        void visit(Entry entry) throws IOException, ToolException;
    }

    private static final int ENTRIES_PER_PROGRESS = 64;

    private final ToolContext context;
    private final MergedSnapshot snapshot;
    private final Filter filter;

    SnapshotScan(ToolContext context, MergedSnapshot snapshot, Filter filter) {
        this.context = context;
        this.snapshot = snapshot;
        this.filter = filter;
    }

    SnapshotScan(ToolContext context, Backup backup, LongLists longLists, Filter filter) throws SnapshotException {
        this(context, backup.read(context.reading(longLists), true, new Selection(filter::admits, true, true)), filter);
    }

    MergedSnapshot snapshot() {
        return snapshot;
    }

    Metadata metadata() {
        return snapshot.metadata();
    }

    void visit(Visitor visitor) throws IOException, SnapshotException, ToolException {
        read(visitor, false);
    }

    /** Checks and counts all the keys, but to save time shows the visitor only some: at least one of each database. */
    long skim(Visitor visitor) throws IOException, SnapshotException, ToolException {
        return read(visitor, true);
    }

    private long read(Visitor visitor, boolean skims) throws IOException, SnapshotException, ToolException {
        DuplicateKeyCheck duplicates = new DuplicateKeyCheck(snapshot);
        long entries = 0;
        try {
            for (Optional<Entry> next = snapshot.next(); next.isPresent(); next = snapshot.next()) {
                Entry entry = next.get();
                boolean isAdmitted = filter.admits(entry);
                duplicates.add(entry, isAdmitted);
                if (isAdmitted) {
                    visitor.visit(entry);
                }
                entry.spilled().ifPresent(ListSpill::close);
                if (skims) {
                    duplicates.addStringsAfter(entry);
                }
                if (++entries % ENTRIES_PER_PROGRESS == 0 || entry.storedBytes() > 1 << 20) {
                    context.progress().update(snapshot.bytesRead(), snapshot.totalBytes());
                }
            }
        } catch (SnapshotException damage) {
            if (!context.options().salvages() || snapshot.isMerged()) {
                throw damage;
            }
            context.notices()
                    .accept(damage.problem() + ". Only the " + Figures.count(duplicates.keys(), "key")
                            + " before that could be read.");
        } finally {
            context.progress().finish();
        }
        return duplicates.keys();
    }

    /** Tells the user what the reader left out, and its warnings. */
    void reportFindings() {
        metadata().findings().forEach(context.notices());
    }

    @Override
    public void close() {
        snapshot.close();
    }
}
