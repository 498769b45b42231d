package dev.thaw.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A directory on disk. Links are followed. */
record DiskFolder(Path name) implements Folder {
    @Override
    public List<SnapshotSource> files() throws IOException {
        return list(Files::isRegularFile).stream()
                .<SnapshotSource>map(file -> new FileSource(file, file.toFile().length()))
                .toList();
    }

    @Override
    public List<Folder> folders() throws IOException {
        return list(Files::isDirectory).stream().map(Folder::of).toList();
    }

    @Override
    public List<Path> others() throws IOException {
        return list(path -> !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    private List<Path> list(Predicate<Path> kind) throws IOException {
        try (Stream<Path> entries = Files.list(name)) {
            return entries.filter(kind).sorted().toList();
        }
    }
}
