package dev.thaw.platform;

import dev.thaw.bytes.Bytes;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;

/**
 * A file being written under a temporary name. Whatever fails or is killed, its target is the old file or all of the
 * new.
 */
public final class AtomicFile implements FileSink {
    private final Disk disk;
    private final Path target;
    private final Path temporary;
    private final FileChannel file;
    private long size;

    /**
     * The caller holds the lock on the target, so the temporary name can be a fixed one, and leftovers never pile up.
     */
    public AtomicFile(Disk disk, Path target) throws IOException {
        this(disk, target, target.resolveSibling(target.getFileName() + ".tmp"));
    }

    public AtomicFile(Disk disk, Path target, Path temporary) throws IOException {
        this.disk = disk;
        this.target = target;
        this.temporary = temporary;
        Files.deleteIfExists(temporary);
        this.file = disk.open(temporary);
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
    }

    @Override
    public void append(Bytes bytes) throws IOException {
        disk.write(file, bytes.asBuffer(), size);
        size += bytes.length();
    }

    @Override
    public void overwriteStart(Bytes bytes) throws IOException {
        disk.write(file, bytes.asBuffer(), 0);
    }

    @Override
    public void commit() throws IOException {
        disk.sync(file);
        file.close();
        disk.rename(temporary, target);
        disk.syncDirectoryOf(target);
    }

    @Override
    public void close() throws IOException {
        file.close();
        Files.deleteIfExists(temporary);
    }
}
