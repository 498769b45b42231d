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
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One reading of a snapshot from start to end, as strict as a server's load. */
final class SnapshotScan implements AutoCloseable {
    interface Visitor {
        void visit(Entry entry) throws IOException, ToolException;
    }

    private static final int ENTRIES_PER_PROGRESS = 64;

    private final ToolContext context;
    private final MergedSnapshot snapshot;
    private final Filter filter;
    private final DuplicateKeyCheck duplicates;

    SnapshotScan(ToolContext context, MergedSnapshot snapshot, Filter filter) {
        this.context = context;
        this.snapshot = snapshot;
        this.filter = filter;
        this.duplicates = new DuplicateKeyCheck(snapshot);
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

    /** Shows the keys without their values, which is much faster. A batch is good only until the visitor returns. */
    void survey(Consumer<KeyBatch> visitor) throws IOException, SnapshotException, ToolException {
        if (filter.admitsAll() && !context.options().salvages()) {
            new KeySurvey(snapshot, duplicates, visitor).run(context.progress());
            return;
        }
        KeyBatch batch = new KeyBatch();
        visit(entry -> {
            batch.add(entry, snapshot.isMerged());
            if (batch.isFull()) {
                visitor.accept(batch);
                batch.clear();
            }
        });
        visitor.accept(batch);
    }

    /** How many keys have been read, whether or not the filter admitted them. */
    long keys() {
        return duplicates.keys();
    }

    void visit(Visitor visitor) throws IOException, SnapshotException, ToolException {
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
                if (filter.admitsAll()) {
                    visitStringsAfter(entry, visitor);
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
    }

    private void visitStringsAfter(Entry entry, Visitor visitor) throws IOException, SnapshotException, ToolException {
        List<Entry> small = SmallEntries.after(entry, snapshot);
        int distinct = duplicates.addUpToRepeat(small);
        for (int i = 0; i < distinct; i++) {
            visitor.visit(small.get(i));
        }
        if (distinct < small.size()) {
            Entry repeat = small.get(distinct);
            throw snapshot.repeated(repeat.at(), repeat.db(), repeat.key());
        }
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
