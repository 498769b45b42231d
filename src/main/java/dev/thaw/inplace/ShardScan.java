package dev.thaw.inplace;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.RecordFormat;
import dev.thaw.rdb.ReferenceSink;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.KeyFilter;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects where the keys of one shard lie, on the thread that reads it. */
public final class ShardScan implements ReferenceSink.Factory {
    /**
     * What the scans of one backup share.
     *
     * @param seed of the keys' hashes
     * @param decoding the budget for reading values later, on the keyspace's thread
     */
    public record Common(long seed, MemoryBudget decoding, KeyFilter keys) {}

    private static final int BYTES_PER_KEY = 16;

    private final Common common;
    private final Optional<SnapshotSource> source;
    private final MemoryBudget budget;
    private final Map<Integer, References> databases = new TreeMap<>();
    private final Set<RecordFile> files = new HashSet<>();
    private @Nullable References current;
    private int currentDb;
    private int snapshot;
    private long expiryCutoff;
    private long expired;

    /** The source is the shard's file, if it is one that can be mapped. */
    public ShardScan(Common common, Optional<SnapshotSource> source, MemoryBudget budget) {
        this.common = common;
        this.source = source;
        this.budget = budget;
    }

    @Override
    public ReferenceSink open(Path name, RecordFormat format) throws IOException {
        SnapshotSource named = source.orElseThrow();
        SnapshotSource file = named.name().equals(name)
                ? named
                : named.sibling(String.valueOf(name.getFileName()))
                        .orElseThrow(() -> new NoSuchFileException(name.toString()));
        if (file.size() > ReferencePage.MAX_OFFSET) {
            throw new IOException("it is over 1 TB, which is the limit in place");
        }
        RecordFile records = newFile(new Location(name, Location.Unit.BYTES, 0), format);
        records.setBytes(file.map());
        return sinkFor(records);
    }

    /**
     * Reads a snapshot that was opened with this as its {@link ReadOptions#references}, and leaves out the keys that have
     * expired by the cut-off. The keys before any damage stay. It throws {@link UncheckedIOException} if a temporary
     * file cannot be written.
     */
    public void read(Snapshot keys, long cutoff) throws SnapshotException {
        expiryCutoff = cutoff;
        try {
            Optional<Entry> first = keys.next();
            if (first.isPresent()) {
                rewrite(first.get(), keys);
            }
        } finally {
            snapshot++;
        }
    }

    Map<Integer, References> databases() {
        return databases;
    }

    long expired() {
        return expired;
    }

    boolean owns(RecordFile file) {
        return files.contains(file);
    }

    private void rewrite(Entry first, Snapshot rest) throws SnapshotException {
        Path name = first.at().file();
        RecordFile records = newFile(new Location(name, Location.Unit.UNWRAPPED_BYTES, 0), RecordFormat.ofRewritten());
        try (Rewriter rewriter = new Rewriter(records, sinkFor(records), budget)) {
            try {
                for (Optional<Entry> entry = Optional.of(first); entry.isPresent(); entry = rest.next()) {
                    rewriter.add(entry.get());
                }
            } finally {
                rewriter.finish();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private RecordFile newFile(Location start, RecordFormat format) {
        RecordFile records = new RecordFile(start, snapshot, format, common.decoding);
        files.add(records);
        return records;
    }

    private ReferenceSink sinkFor(RecordFile records) {
        return (db, head, offset, checksum, extras) -> {
            if (!common.keys.keeps(db, head.key())) {
                return;
            }
            budget.reserve(BYTES_PER_KEY);
            if (Deadline.hasPassed(head.deadline(), expiryCutoff)) {
                expired++;
            } else {
                referencesOf(db).add(records, head.key().fingerprint(common.seed), head, offset, checksum, extras);
            }
        };
    }

    private References referencesOf(int db) {
        if (current == null || db != currentDb) {
            current = databases.computeIfAbsent(db, unused -> new References());
            currentDb = db;
        }
        return current;
    }
}
