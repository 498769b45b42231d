package dev.thaw.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A directory, on disk or in an archive. Its contents come in the order of their names. */
public interface Folder {
    Path name();

    List<SnapshotSource> files() throws IOException;

    List<Folder> folders() throws IOException;

    /** What is neither a file nor a folder, such as a link that leads nowhere. */
    List<Path> others() throws IOException;

    static Folder of(Path directory) {
        return new DiskFolder(directory);
    }
}
