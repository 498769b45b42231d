package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import dev.thaw.rdb.writer.Target;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A snapshot for replicas. Its file loses its name as it is made, so that not even a kill leaves it behind. */
final class FullSyncFile implements SnapshotJob.Purpose, FileSink {
    private final Disk disk;
    private final Path directory;
    private final Target target;
    private final Map<String, Object> fields;
    private final CompletableFuture<FileChannel> outcome = new CompletableFuture<>();
    private @Nullable FileChannel file;
    private boolean committed;

    /** Where the directory cannot be written, the system's temporary one is used. */
    FullSyncFile(Disk disk, Optional<Path> directory, Target target, Map<String, Object> fields) {
        this.target = target;
        this.disk = disk;
        this.directory =
                directory.filter(Files::isWritable).orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
        this.fields = fields;
    }

    CompletableFuture<FileChannel> outcome() {
        return outcome;
    }

    @Override
    public Target target() {
        return target;
    }

    @Override
    public Map<String, Object> fields() {
        return fields;
    }

    @Override
    public FileSink open(Disk unused) throws IOException {
        file = FileChannel.open(
                Files.createTempFile(directory, "thaw-transfer", ".rdb"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        return this;
    }

    @Override
    public void append(Bytes bytes) throws IOException {
        disk.write(requireNonNull(file), bytes.asBuffer(), file.size());
    }

    @Override
    public void overwriteStart(Bytes bytes) throws IOException {
        disk.write(requireNonNull(file), bytes.asBuffer(), 0);
    }

    @Override
    public void commit() {
        committed = true;
    }

    @Override
    public void close() throws IOException {
        if (!committed) {
            requireNonNull(file).close();
        }
    }

    @Override
    public boolean isAofBase() {
        return false;
    }

    @Override
    public void succeeded() {
        outcome.complete(requireNonNull(file));
    }

    @Override
    public void failed(IOException cause) {
        outcome.completeExceptionally(cause);
    }

    @Override
    public void cancelled() {
        failed(new IOException("it was cancelled"));
    }
}
