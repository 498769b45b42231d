package dev.thaw.tools;

import dev.thaw.bytes.Figures;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ListSpill;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** One reading of a snapshot from start to end, as strict as a server's load. */
final class SnapshotScan implements AutoCloseable {
    interface Visitor {
        void visit(Entry entry) throws IOException, ToolException;
    }

    private static final int ENTRIES_PER_PROGRESS = 64;

    private final ToolContext context;
    private final Snapshot snapshot;

    SnapshotScan(ToolContext context, Path file, LongLists longLists) throws SnapshotException {
        ReadOptions options = new ReadOptions(context.verifiesChecksum(), longLists);
        this.context = context;
        this.snapshot = file.equals(ToolContext.STANDARD)
                ? Snapshot.read(Path.of("Standard input"), context.in(), options)
                : Snapshot.open(file, options);
    }

    Snapshot snapshot() {
        return snapshot;
    }

    Metadata metadata() {
        return snapshot.metadata();
    }

    void visit(Filter filter, Visitor visitor) throws IOException, SnapshotException, ToolException {
        read(filter, visitor, false);
    }

    /** Checks and counts all the keys, but to save time shows the visitor only some: at least one of each database. */
    long skim(Visitor visitor) throws IOException, SnapshotException, ToolException {
        return read(Filter.NONE, visitor, true);
    }

    private long read(Filter filter, Visitor visitor, boolean skims)
            throws IOException, SnapshotException, ToolException {
        DuplicateKeyCheck duplicates = new DuplicateKeyCheck();
        long entries = 0;
        try {
            for (Optional<Entry> next = snapshot.next(); next.isPresent(); next = snapshot.next()) {
                Entry entry = next.get();
                duplicates.add(entry);
                if (filter.admits(entry)) {
                    visitor.visit(entry);
                }
                entry.spilled().ifPresent(ListSpill::close);
                if (skims) {
                    duplicates.addStringsAfter(entry, snapshot);
                }
                if (++entries % ENTRIES_PER_PROGRESS == 0 || entry.storedBytes() > 1 << 20) {
                    context.progress().update(snapshot.bytesRead(), snapshot.totalBytes());
                }
            }
        } catch (SnapshotException damage) {
            if (!context.salvages()) {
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
        if (metadata().sequel() == Sequel.COMMANDS) {
            context.notices().accept("Commands follow the snapshot, as in an old append-only log, and were not read.");
        }
    }

    @Override
    public void close() {
        snapshot.close();
    }
}
