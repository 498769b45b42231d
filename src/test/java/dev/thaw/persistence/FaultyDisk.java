package dev.thaw.persistence;

import dev.thaw.platform.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A disk on which one kind of operation can be made to fail. A failing write first writes half. */
final class FaultyDisk extends Disk {
    enum Fault {
        WRITE,
        SYNC,
        RENAME
    }

    final List<String> operations = new ArrayList<>();
    private Optional<Fault> fault = Optional.empty();

    void fail(Fault kind) {
        fault = Optional.of(kind);
    }

    void mend() {
        fault = Optional.empty();
    }

    @Override
    public void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
        super.write(file, fault.equals(Optional.of(Fault.WRITE)) ? bytes.limit(bytes.limit() / 2) : bytes, position);
        attempt(Fault.WRITE);
    }

    @Override
    public void sync(FileChannel file) throws IOException {
        attempt(Fault.SYNC);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        attempt(Fault.RENAME);
        super.rename(from, to);
    }

    @Override
    public void syncDirectoryOf(Path file) {
        operations.add("SYNC DIRECTORY");
    }

    private void attempt(Fault kind) throws IOException {
        if (fault.equals(Optional.of(kind))) {
            throw new IOException("No space left on device");
        }
        operations.add(kind.name());
    }
}
