package dev.thaw.persistence;

import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A snapshot that is no part of the server's own storage, and so leaves its state alone. */
final class SaveToPath implements SnapshotJob.Purpose {
    private final Path file;
    private @Nullable String failure;

    SaveToPath(Path file) {
        this.file = file;
    }

    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public FileSink open(Disk disk) throws IOException {
        return new AtomicFile(disk, file);
    }

    @Override
    public boolean isAofBase() {
        return false;
    }

    @Override
    public void succeeded() {}

    @Override
    public void failed(IOException cause) {
        failure = Disk.explain(cause);
    }
}
