package dev.thaw.backup;

import dev.thaw.bytes.Bytes;
import dev.thaw.persistence.AofFiles;
import dev.thaw.persistence.StorageException;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.Sequel;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Archive;
import dev.thaw.snapshot.Folder;
import dev.thaw.snapshot.Reading;
import dev.thaw.snapshot.ShardSet;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.snapshot.SourceForm;
import dev.thaw.snapshot.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns the files, folders and archives that the user has named into shards, and notes what the user should know. */
final class ShardFinder {
    private static final int MAX_ARCHIVE_DEPTH = 3;
    private static final int MAX_FOLDERS = 10_000;
    private static final int MAX_FOLDER_DEPTH = 16;

    private final Spool spool;
    private final List<Shard> shards = new ArrayList<>();
    private final List<String> notices;
    private final List<Path> inputs = new ArrayList<>();
    private final List<Path> passedOver = new ArrayList<>();
    private int archiveDepth;
    private int folders;
    private boolean hasUnpacked;

    ShardFinder(Spool spool, List<String> notices) {
        this.notices = notices;
        this.spool = spool;
    }

    List<Shard> shards() {
        return shards;
    }

    /** Every file that was looked at, whether or not it was taken. */
    List<Path> inputs() {
        return inputs;
    }

    boolean hasUnpacked() {
        return hasUnpacked;
    }

    void addFolder(Folder folder) throws SnapshotException {
        int before = shards.size();
        search(folder, 0);
        if (shards.size() == before) {
            throw new SnapshotException(
                    folder.name() + " holds no snapshot and no AOF"
                            + (passedOver.isEmpty() ? "" : ", only " + Names.within(folder.name(), passedOver)),
                    "check the path");
        }
        if (archiveDepth <= 1 || !passedOver.isEmpty()) {
            List<Shard> taken = shards.subList(before, shards.size());
            notices.add("From %s, took %s %s%s."
                    .formatted(
                            folder.name(),
                            taken.size() > 1
                                    ? taken.size() + " shards:"
                                    : taken.get(0) instanceof Shard.Aof ? "the AOF of" : "the snapshot",
                            Names.within(
                                    folder.name(),
                                    taken.stream().map(Shard::name).toList()),
                            passedOver.isEmpty() ? "" : "; passed over " + Names.within(folder.name(), passedOver)));
        }
        passedOver.clear();
    }

    void addFile(SnapshotSource file) throws SnapshotException {
        inputs.add(file.name());
        SourceForm form = SourceForm.of(file);
        switch (FileKind.of(file, form)) {
            // What is unknown may be a spoilt snapshot. If not, opening it says what it is.
            case SNAPSHOT, JSON_LINES, UNKNOWN -> addStored(file);
            case PREAMBLE -> addPreamble(spool.keep(file), form);
            case COMMANDS -> addAof(file, form, false);
            case TYPED_COMMANDS -> addAof(file, form, true);
            case MANIFEST -> addAof(listedIn(file));
            case ARCHIVE -> addArchive(file);
        }
    }

    static AofFiles listedIn(SnapshotSource manifest) throws SnapshotException {
        return Reading.of(manifest.name(), () -> {
            try {
                return AofFiles.listedIn(manifest);
            } catch (StorageException unusable) {
                throw Backup.asSnapshotException(unusable);
            }
        });
    }

    private void search(Folder folder, int depth) throws SnapshotException {
        if (++folders > MAX_FOLDERS || depth > MAX_FOLDER_DEPTH) {
            throw new SnapshotException(
                    "The search for a backup has passed %d folders or %d levels at %s"
                            .formatted(MAX_FOLDERS, MAX_FOLDER_DEPTH, folder.name()),
                    "name the folder that holds it");
        }
        FolderChoice choice = Reading.of(folder.name(), () -> FolderChoice.of(folder));
        inputs.addAll(choice.passedOver());
        passedOver.addAll(choice.passedOver());
        for (SnapshotSource file : choice.files()) {
            List<Path> outer = List.copyOf(passedOver);
            passedOver.clear();
            addFile(file);
            passedOver.addAll(outer);
        }
        for (Folder inner : choice.folders()) {
            search(inner, depth + 1);
        }
    }

    private void addArchive(SnapshotSource file) throws SnapshotException {
        if (++archiveDepth > MAX_ARCHIVE_DEPTH) {
            throw new SnapshotException(
                    file.name() + " lies inside " + MAX_ARCHIVE_DEPTH + " other archives", "extract it first");
        }
        hasUnpacked = true;
        addFolder(Archive.unpack(file, spool));
        archiveDepth--;
    }

    private void addStored(SnapshotSource file) throws SnapshotException {
        if (ShardSet.isNameOfMember(file.name())) {
            Reading.of(file.name(), file::siblings).stream()
                    .filter(other -> ShardSet.nameOfSet(other).equals(ShardSet.nameOfSet(file)))
                    .forEach(member -> inputs.add(member.name()));
        }
        shards.add(new Shard.Stored(file));
    }

    // A base with no commands after it is read as any snapshot is, with no need of memory for its data.
    private void addPreamble(SnapshotSource file, SourceForm form) throws SnapshotException {
        if (!endsAsSnapshot(file, form)) {
            addAof(file, form, false);
            return;
        }
        shards.add(new Shard.Stored(file));
        if (!FileKind.hasNameOfAof(file) || AofPartName.of(file).isPresent()) {
            warnOfIncrements(file);
        }
    }

    private static boolean endsAsSnapshot(SnapshotSource file, SourceForm form) throws SnapshotException {
        if (!form.wrapped() && Reading.of(file.name(), () -> hasEndMark(file))) {
            return true;
        }
        try (Snapshot snapshot = Snapshot.open(file, new ReadOptions(false, LongLists.ONLY_COUNT))) {
            snapshot.skipKeys();
            return snapshot.metadata().sequel() != Sequel.COMMANDS && !FileKind.hasNameOfAof(file);
        } catch (SnapshotException damage) {
            return true; // The reading proper reports it, or salvages what comes before.
        }
    }

    // The end mark and a checksum. Were these bytes the end of a cut-off command, the reading proper would say so.
    private static boolean hasEndMark(SnapshotSource file) throws IOException {
        try (InputStream in = file.openAt(Math.max(0, file.size() - 1 - Long.BYTES))) {
            return !FileKind.hasNameOfAof(file)
                    && Bytes.wrap(in.readAllBytes()).latin1().matches("(?s)\\xFF.{7}[^\\n]");
        }
    }

    private void addAof(SnapshotSource file, SourceForm form, boolean typed) throws SnapshotException {
        Optional<AofPartName> part = AofPartName.of(file);
        if (part.filter(AofPartName::isBase).isPresent()) {
            warnOfIncrements(file);
        } else if (part.isPresent()) {
            notices.add(
                    file.name()
                            + " is only an increment of an AOF, and is replayed without its base; for all the data, name its directory.");
        }
        SnapshotSource plain = form.wrapped() || file.isStream() ? spool.unpack(file) : file;
        addAof(new AofFiles(file.name(), List.of(plain), typed));
    }

    private void addAof(AofFiles aof) {
        aof.parts().forEach(part -> inputs.add(part.name()));
        shards.add(new Shard.Aof(aof));
    }

    private void warnOfIncrements(SnapshotSource base) throws SnapshotException {
        List<Path> increments = Reading.of(base.name(), base::siblings).stream()
                .filter(file -> file.size() > 0
                        && AofPartName.of(file).filter(part -> !part.isBase()).isPresent())
                .map(SnapshotSource::name)
                .toList();
        notices.add(base.name() + " is only the base of an AOF, "
                + (increments.isEmpty()
                        ? "and lacks whatever its increments held."
                        : "and increments exist with later changes ("
                                + Names.within(base.name().resolveSibling(""), increments)
                                + "); for all the data, name its directory."));
    }
}
