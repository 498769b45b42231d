package dev.thaw.snapshot;

import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A regular file on disk. */
record FileSource(Path name, long size) implements SnapshotSource {
    @Override
    public InputStream openAt(long offset) throws IOException {
        return Channels.newInputStream(FileChannel.open(name).position(offset));
    }

    @Override
    public RandomAccessBytes map() throws IOException {
        try (FileChannel file = FileChannel.open(name)) {
            return new MappedFile(file, 0, size);
        }
    }

    @Override
    public List<SnapshotSource> siblings() throws IOException {
        return new DiskFolder(Objects.requireNonNullElse(name.getParent(), Path.of(""))).files();
    }

    @Override
    public Optional<SnapshotSource> sibling(String fileName) throws IOException {
        Path file = name.resolveSibling(fileName);
        return Files.isRegularFile(file) ? Optional.of(new FileSource(file, Files.size(file))) : Optional.empty();
    }
}
