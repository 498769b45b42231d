package dev.thaw.backup;

import dev.thaw.bytes.Bytes;
import dev.thaw.persistence.AofHistory;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ListSpill;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Packaging;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.KeyFilter;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/** One reading of a {@link Backup}: its shards one after another, as one data set with the first one's time. */
public final class MergedSnapshot implements Snapshot {
    /** The history of one of the backup's AOFs. */
    public record Replayed(Path aof, AofHistory history) {}

    private final Queue<Shard> waiting;
    private final List<Path> inputs;
    private final ReadOptions reading;
    private final BackupOptions options;
    private final Runnable onClose;
    private final Conflicts conflicts;
    private final Metadata metadata;
    private final List<Replayed> replayed = new ArrayList<>();
    private Shard shard;
    private Snapshot current;
    private int number;
    private int db;
    private long bytesOfEarlierShards;
    private long bytesOfLaterShards;
    private boolean hasMergedOpening = true;
    private boolean ended;

    MergedSnapshot(
            List<Shard> shards,
            List<Path> inputs,
            ReadOptions reading,
            BackupOptions options,
            Conflicts conflicts,
            Runnable onClose)
            throws SnapshotException {
        this.waiting = new ArrayDeque<>(shards);
        this.inputs = List.copyOf(inputs);
        this.reading = reading;
        this.options = options;
        this.onClose = onClose;
        this.conflicts = conflicts;
        this.bytesOfLaterShards = shards.stream().mapToLong(Shard::size).sum();
        this.shard = waiting.remove();
        this.current = open(shard);
        this.metadata = current.metadata();
    }

    @Override
    public Optional<Entry> next() throws SnapshotException {
        while (!ended) {
            Optional<Entry> entry = nextOfShard();
            if (entry.isEmpty()) {
                advance();
            } else if (options.keys().keeps(entry.get().db(), entry.get().key())
                    && (!conflicts.filtersKeys() || conflicts.admits(entry.get(), number))) {
                db = entry.get().db();
                return entry;
            } else {
                entry.get().spilled().ifPresent(ListSpill::close);
            }
        }
        return Optional.empty();
    }

    @Override
    public void passSmallRecords(SmallRecords.Sink sink) throws SnapshotException {
        if (!conflicts.filtersKeys()) {
            KeyFilter keys = options.keys();
            current.passSmallRecords(
                    keys.equals(KeyFilter.ALL)
                            ? sink
                            : (key, value, expiry, offset, size) ->
                                    !keys.keeps(db, key) || sink.take(key, value, expiry, offset, size));
        }
    }

    @Override
    public Metadata metadata() {
        return metadata;
    }

    @Override
    public long totalBytes() {
        return bytesOfEarlierShards + current.totalBytes() + bytesOfLaterShards;
    }

    @Override
    public long bytesRead() {
        return bytesOfEarlierShards + current.bytesRead();
    }

    @Override
    public boolean isMerged() {
        return number > 0;
    }

    @Override
    public SnapshotException repeated(Location at, int db, Bytes key) {
        return isMerged() && !conflicts.filtersKeys()
                ? new SnapshotException(
                        "The key " + key + " of database " + db + " is in more than one input, among them " + at.file(),
                        Conflicts.REMEDY)
                : SnapshotException.repeated(at, db, key);
    }

    /** What is known of the shard that the last key came from, such as its own time. */
    public Metadata metadataOfShard() {
        return current.metadata();
    }

    /** The files of the backup, and those beside them that were passed over. */
    public List<Path> inputs() {
        return inputs;
    }

    /** The AOFs that have been replayed so far. */
    public List<Replayed> replayed() {
        return Collections.unmodifiableList(replayed);
    }

    @Override
    public void close() {
        current.close();
        onClose.run();
    }

    private Optional<Entry> nextOfShard() throws SnapshotException {
        Optional<Entry> entry;
        try {
            entry = current.next();
        } catch (SnapshotException damage) {
            if (!options.salvages() || (waiting.isEmpty() && !isMerged())) {
                throw damage;
            }
            metadata.warn(damage.problem() + ". The rest of that shard is missing.");
            return Optional.empty();
        }
        if (!hasMergedOpening) { // A module's data may have to precede its keys.
            hasMergedOpening = true;
            conflicts.mergeExtras(metadata, current.metadata(), shard.name());
        }
        return entry;
    }

    private void advance() throws SnapshotException {
        if (current.metadata().sequel() == Sequel.COMMANDS) {
            metadata.warn("Commands follow the snapshot in " + shard.name()
                    + ", and were not replayed; for that, give the file a name that ends in .aof.");
        }
        if (isMerged()) {
            conflicts.mergeExtras(metadata, current.metadata(), shard.name());
            metadata.addFindingsOf(current.metadata());
        }
        Optional<Snapshot> joined = shard instanceof Shard.Joined ? Optional.empty() : current.sequel();
        if (current.metadata().sequel() == Sequel.SNAPSHOT && !(shard instanceof Shard.Joined)) {
            metadata.warn(
                    shard.name() + " holds several snapshots end to end, which are read as shards of one data set.");
        }
        if (joined.isPresent()) {
            current = joined.get();
        } else if (waiting.isEmpty()) {
            ended = true;
            conflicts.report(metadata);
            return;
        } else {
            current.close();
            bytesOfEarlierShards += current.bytesRead();
            shard = waiting.remove();
            current = open(shard);
        }
        number++;
        hasMergedOpening = false;
        metadata.setPackaging(metadata.packaging() == Packaging.AOF ? Packaging.AOF : Packaging.SHARDS);
    }

    private Snapshot open(Shard next) throws SnapshotException {
        bytesOfLaterShards -= next.size();
        Snapshot opened;
        try {
            opened = next.open(reading, options);
        } catch (SnapshotException ruined) {
            if (!options.salvages()
                    || !(next instanceof Shard.Stored)
                    || (waiting.isEmpty() && bytesOfEarlierShards == 0)) {
                throw ruined;
            }
            opened = new Spent(Optional.of(ruined), new Metadata(), next.size());
        }
        if (opened instanceof ReplayedAof aof) {
            replayed.add(new Replayed(next.name(), aof.history()));
        }
        return opened;
    }
}
