package dev.thaw.backup;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.OnConflict;
import dev.thaw.memory.HeapGuard;
import dev.thaw.persistence.StorageException;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Packaging;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.snapshot.DecodedInput;
import dev.thaw.snapshot.Folder;
import dev.thaw.snapshot.Reading;
import dev.thaw.snapshot.ShardSet;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.snapshot.SourceForm;
import dev.thaw.snapshot.Spool;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A backup in any form, recognised and unpacked. Unless it is a stream, its keys can be read any number of times. */
public final class Backup implements AutoCloseable {
    /** Where a backup lies. */
    public sealed interface Input {
        record OnDisk(Path path) implements Input {}

        /** A stream, whose name is for messages. */
        record Streamed(Path name, InputStream content) implements Input {}

        static List<Input> of(List<Path> paths) {
            return paths.stream().<Input>map(OnDisk::new).toList();
        }

        /** A resource is opened as a file where possible, so that it can be a directory, or find its other files. */
        static Input resource(ClassLoader loader, String name) throws SnapshotException {
            URL found = loader.getResource(name);
            if (found == null) {
                throw new SnapshotException("There is no resource " + name + " on the class path", "check its name");
            }
            return found.getProtocol().equals("file")
                    ? new OnDisk(Path.of(URI.create(found.toString())))
                    : new Streamed(Path.of(name), Reading.of(Path.of(name), found::openStream));
        }
    }

    private final BackupOptions options;
    private final List<String> notices = new ArrayList<>();
    private final Spool spool;
    private final ShardFinder found;

    private Backup(BackupOptions options) {
        this.options = options;
        this.spool = new Spool(options.unpackLimit(), options.progress(), notices::add);
        this.found = new ShardFinder(spool, notices);
    }

    /** Several inputs are the shards of one data set. */
    public static Backup find(List<Input> inputs, BackupOptions options) throws SnapshotException {
        Backup backup = new Backup(options);
        try {
            for (Input input : inputs) {
                backup.add(input);
            }
            backup.requireNoLooseIncrement();
            return backup;
        } catch (SnapshotException | RuntimeException failure) {
            backup.close();
            throw failure;
        }
    }

    /** One snapshot, taken as just that even if it is the base of an AOF. */
    public static Backup ofSnapshot(Path file, BackupOptions options) throws SnapshotException {
        Backup backup = new Backup(options);
        backup.found.shards().add(new Shard.Stored(SnapshotSource.of(file)));
        return backup;
    }

    /** Finds a backup and opens it for one reading, whose closing closes the backup too. */
    public static MergedSnapshot open(List<Input> inputs, BackupOptions options, ReadOptions reading)
            throws SnapshotException {
        return find(inputs, options).readOnce(reading);
    }

    /** Opens the backup for one reading, which takes over closing it. */
    public MergedSnapshot readOnce(ReadOptions reading) throws SnapshotException {
        try {
            return read(reading, options, Selection.ALL, this::close);
        } catch (SnapshotException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** Opens the backup to be served in place. The result takes over closing it. */
    public IndexedBackup index(ReadOptions reading, HeapGuard heap) throws SnapshotException {
        try {
            Rewinding.requirePossible(options.rewind(), found.shards());
            return new IndexedBackup(this, options, reading, heap);
        } catch (SnapshotException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** The bytes of its snapshots as they lie on disk, or in an archive. A stream has none. */
    public long size() throws SnapshotException {
        long size = 0;
        for (Shard shard : found.shards()) {
            size += shard instanceof Shard.Stored stored && !stored.file().isStream()
                    ? ShardSet.sizeOf(stored.file())
                    : 0;
        }
        return size;
    }

    /** Any AOF is replayed as its turn comes, and the first before this returns. */
    public MergedSnapshot read(ReadOptions reading, boolean rewinds, Selection selection) throws SnapshotException {
        return read(reading, rewinds ? options : options.withoutRewind(), selection, () -> {});
    }

    /** Lets even a stream be read more than once. */
    public void keep() throws SnapshotException {
        List<Shard> shards = found.shards();
        for (int i = 0; i < shards.size(); i++) {
            if (shards.get(i) instanceof Shard.Stored stored) {
                shards.set(i, new Shard.Stored(spool.keep(stored.file())));
            }
        }
    }

    public boolean hasHistory() {
        return found.shards().stream().anyMatch(Shard.Aof.class::isInstance);
    }

    @Override
    public void close() {
        spool.close();
    }

    static SnapshotException asSnapshotException(StorageException refusal) {
        String sentence = requireNonNull(refusal.getMessage());
        int split = sentence.lastIndexOf("; ");
        return new SnapshotException(
                sentence.substring(0, split), sentence.substring(split + 2, sentence.length() - 1));
    }

    List<Path> inputs() {
        return found.inputs();
    }

    /**
     * The shards, with streams kept and compression taken off, so that records have offsets. A salvage leaves compression
     * on, since a file that is cut cannot be unpacked. Its keys are then rewritten one by one.
     */
    List<Shard> mappableShards() throws SnapshotException {
        keep();
        List<Shard> shards = new ArrayList<>();
        for (Shard shard : found.shards()) {
            if (shard instanceof Shard.Stored stored && !options.salvages() && isCompressedRdb(stored.file())) {
                shards.add(new Shard.Stored(spool.unpack(stored.file())));
            } else {
                shards.add(shard);
            }
        }
        return shards;
    }

    /** Merges what the shards hold beside their keys. */
    MergedSnapshot merge(List<Shard> scanned, Conflicts conflicts) throws SnapshotException {
        return withNotices(
                new MergedSnapshot(scanned, inputs(), ReadOptions.inMemory(false), options, conflicts, () -> {}));
    }

    private static boolean isCompressedRdb(SnapshotSource file) throws SnapshotException {
        SourceForm form = SourceForm.of(file);
        return form.kind() == DecodedInput.Kind.RDB
                && form.wrapped()
                && !ShardSet.isNameOfMember(file.name())
                && Reading.of(file.name(), () -> {
                    try (InputStream in = file.preview()) {
                        return Compression.recognise(
                                        Bytes.wrap(in.readNBytes(form.start().length())))
                                .isPresent();
                    }
                });
    }

    private void add(Input input) throws SnapshotException {
        if (input instanceof Input.Streamed stream) {
            found.addFile(SnapshotSource.of(stream.name, stream.content));
        } else if (input instanceof Input.OnDisk disk && Files.isDirectory(disk.path)) {
            found.addFolder(Folder.of(disk.path));
        } else if (input instanceof Input.OnDisk disk) {
            found.addFile(SnapshotSource.of(disk.path));
        }
    }

    private void requireNoLooseIncrement() throws SnapshotException {
        for (Shard shard : found.shards()) {
            if (found.shards().size() > 1
                    && AofPartName.of(shard.name())
                            .filter(part -> !part.isBase())
                            .isPresent()) {
                throw new SnapshotException(
                        shard.name() + " is an increment of an AOF, and no shard",
                        "name its directory or its manifest");
            }
        }
    }

    private MergedSnapshot read(ReadOptions reading, BackupOptions how, Selection selection, Runnable onClose)
            throws SnapshotException {
        Rewinding.requirePossible(how.rewind(), found.shards());
        List<Shard> shards = how.onConflict() == OnConflict.LAST ? lastFirst() : found.shards();
        return withNotices(new MergedSnapshot(
                shards, found.inputs(), reading, how, new Conflicts(how.onConflict(), selection), onClose));
    }

    private MergedSnapshot withNotices(MergedSnapshot snapshot) {
        notices.forEach(snapshot.metadata()::warn);
        if (found.hasUnpacked() && snapshot.metadata().packaging() == Packaging.ONE_FILE) {
            snapshot.metadata().setPackaging(Packaging.ARCHIVE);
        }
        return snapshot;
    }

    // Of two keys the one that is read first stays. Only a reading of a file tells how many snapshots are joined in it.
    private List<Shard> lastFirst() throws SnapshotException {
        keep();
        List<Shard> reversed = new ArrayList<>();
        for (Shard shard : found.shards()) {
            if (shard instanceof Shard.Stored stored) {
                IntStream.range(0, snapshotsIn(stored))
                        .forEach(index -> reversed.add(0, new Shard.Joined(stored, index)));
            } else {
                reversed.add(0, shard);
            }
        }
        return reversed;
    }

    private int snapshotsIn(Shard.Stored file) throws SnapshotException {
        Snapshot snapshot = file.open(new ReadOptions(false, LongLists.ONLY_COUNT), options);
        int count = 1;
        try {
            for (snapshot.skipKeys(); snapshot.metadata().sequel() == Sequel.SNAPSHOT; snapshot.skipKeys()) {
                snapshot = snapshot.sequel().orElseThrow();
                count++;
            }
            return count;
        } catch (SnapshotException damage) {
            return count; // The reading proper reports it.
        } finally {
            snapshot.close();
        }
    }
}
