package dev.thaw.backup;

import dev.thaw.persistence.AofFiles;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Folder;
import dev.thaw.snapshot.ShardSet;
import dev.thaw.snapshot.SnapshotSource;
import dev.thaw.snapshot.SourceForm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What to take from one folder: the first of these that it has.
 *
 * <ol>
 *   <li>AOFs that hold data: by a manifest here or one folder down, or else in a single file
 *   <li>snapshots
 *   <li>AOFs that hold nothing
 *   <li>JSON Lines
 *   <li>archives, and what its own folders hold
 * </ol>
 *
 * @param folders those to search in the same way
 */
record FolderChoice(List<SnapshotSource> files, List<Folder> folders, List<Path> passedOver) {
    // Saves under way, the copies that Thaw keeps beside a snapshot, and what macOS and file systems add.
    private static final Pattern BYSTANDER = Pattern.compile(
            "temp-.*|\\.[^.].*|__MACOSX|lost\\+found|.*\\.(tmp|lock|dropped|unlisted|(original|rescue)(\\.\\d+)?)");
    private static final Pattern SNAPSHOT_NAME = Pattern.compile(".*\\.(rdb|dfs)(\\.(gz|zst|lz4|xz|bz2))?");

    static FolderChoice of(Folder folder) throws IOException, SnapshotException {
        List<Folder> inner = folder.folders().stream()
                .filter(found -> !isBystander(found.name()))
                .toList();
        Map<FileKind, List<SnapshotSource>> files = byKind(folder);
        List<SnapshotSource> aofs = new ArrayList<>(files.getOrDefault(FileKind.MANIFEST, List.of()));
        if (aofs.isEmpty()) {
            requireNoIncrements(folder);
            for (Folder candidate : inner) {
                candidate.files().stream()
                        .filter(file -> file.fileName().endsWith(".manifest") && !isBystander(file.name()))
                        .filter(file -> kindOf(file) == FileKind.MANIFEST)
                        .forEach(aofs::add);
            }
        }
        List<SnapshotSource> singleFiles = files.getOrDefault(FileKind.COMMANDS, List.of());
        List<SnapshotSource> snapshots = files.getOrDefault(FileKind.SNAPSHOT, List.of());
        Optional<List<SnapshotSource>> chosen = Stream.of(
                        withData(aofs).isEmpty() && snapshots.size() > 0 ? List.<SnapshotSource>of() : aofs,
                        withData(singleFiles),
                        oneOfEachSet(snapshots),
                        singleFiles,
                        files.getOrDefault(FileKind.JSON_LINES, List.of()))
                .filter(kind -> !kind.isEmpty())
                .findFirst();
        List<SnapshotSource> taken = chosen.orElse(files.getOrDefault(FileKind.ARCHIVE, List.of()));
        List<Folder> searched = chosen.isPresent() ? List.of() : inner;
        return new FolderChoice(taken, searched, allBut(folder, taken, searched));
    }

    private static Map<FileKind, List<SnapshotSource>> byKind(Folder folder) throws IOException {
        return folder.files().stream()
                .filter(file -> !isBystander(file.name()))
                .collect(Collectors.groupingBy(FolderChoice::kindOf));
    }

    /** A file that is named as a snapshot or AOF counts as one whatever it holds, so that a ruined shard is an error. */
    private static FileKind kindOf(SnapshotSource file) {
        FileKind kind;
        try {
            kind = FileKind.of(file, SourceForm.of(file));
        } catch (SnapshotException unreadable) {
            kind = file.fileName().matches(".*\\.(tar(\\.\\w+)?|tgz|zip)") ? FileKind.ARCHIVE : FileKind.UNKNOWN;
        }
        if (FileKind.hasNameOfAof(file)) {
            return FileKind.COMMANDS;
        }
        if (kind == FileKind.PREAMBLE || SNAPSHOT_NAME.matcher(file.fileName()).matches()) {
            return FileKind.SNAPSHOT;
        }
        return kind == FileKind.UNKNOWN && file.fileName().endsWith(".aof.manifest") ? FileKind.MANIFEST : kind;
    }

    private static void requireNoIncrements(Folder folder) throws IOException, SnapshotException {
        for (SnapshotSource file : folder.files()) {
            if (!isBystander(file.name())
                    && AofPartName.of(file).filter(part -> !part.isBase()).isPresent()) {
                throw new SnapshotException(
                        folder.name() + " holds the files of an AOF but not their manifest",
                        "restore that, or join the newest base and its increments in order with cat, as one .aof file");
            }
        }
    }

    private static List<SnapshotSource> withData(List<SnapshotSource> aofs) throws IOException, SnapshotException {
        List<SnapshotSource> found = new ArrayList<>();
        for (SnapshotSource file : aofs) {
            AofFiles aof = kindOf(file) == FileKind.MANIFEST
                    ? ShardFinder.listedIn(file)
                    : new AofFiles(file.name(), List.of(file), false);
            if (aof.holdsData()) {
                found.add(file);
            }
        }
        return found;
    }

    private static List<SnapshotSource> oneOfEachSet(List<SnapshotSource> snapshots) {
        Map<String, SnapshotSource> sets = new LinkedHashMap<>();
        snapshots.forEach(file -> sets.put(ShardSet.nameOfSet(file), file)); // By name, a summary comes last.
        return List.copyOf(sets.values());
    }

    private static List<Path> allBut(Folder folder, List<SnapshotSource> taken, List<Folder> searched)
            throws IOException, SnapshotException {
        Set<Path> used = new HashSet<>(searched.stream().map(Folder::name).toList());
        for (SnapshotSource file : taken) {
            used.add(file.name().resolveSibling(ShardSet.nameOfSet(file)));
            if (kindOf(file) == FileKind.MANIFEST) {
                used.add(file.name().getParent());
                ShardFinder.listedIn(file).parts().forEach(part -> used.add(part.name()));
            }
        }
        Stream<Path> files = folder.files().stream()
                .filter(file -> !used.contains(file.name().resolveSibling(ShardSet.nameOfSet(file))))
                .sorted(Comparator.comparing(
                        file -> !SNAPSHOT_NAME.matcher(file.fileName()).find()))
                .map(SnapshotSource::name);
        Stream<Path> folders = folder.folders().stream().map(Folder::name).filter(name -> !used.contains(name));
        return Stream.of(files, folders, folder.others().stream())
                .flatMap(Function.identity())
                .filter(name -> !String.valueOf(name.getFileName()).matches("\\._.*|__MACOSX|.*\\.lock"))
                .toList();
    }

    private static boolean isBystander(Path name) {
        return BYSTANDER.matcher(String.valueOf(name.getFileName())).matches();
    }
}
