package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.Disk;
import dev.thaw.platform.FileSink;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A snapshot's header is written last, so one that is to be compressed or piped waits in a temporary file. */
final class SpooledOutput implements FileSink {
    private final Disk disk = new Disk();
    private final StreamedOutput output;
    private final FileChannel spool;
    private long size;

    /** The caller closes the output. */
    SpooledOutput(OutputName name, StreamedOutput output) throws IOException {
        // Beside the output, since the system's temporary directory is often too small for a snapshot.
        Path file = name.isStandardOutput()
                ? Files.createTempFile("thaw-output", null)
                : Files.createTempFile(name.path().resolveSibling("."), "thaw-output", null);
        this.output = output;
        this.spool = FileChannel.open(
                file, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
    }

    @Override
    public void append(Bytes bytes) throws IOException {
        disk.write(spool, bytes.asBuffer(), size);
        size += bytes.length();
    }

    @Override
    public void overwriteStart(Bytes bytes) throws IOException {
        disk.write(spool, bytes.asBuffer(), 0);
    }

    @Override
    public void commit() throws IOException {
        Channels.newInputStream(spool).transferTo(output.stream());
        output.commit();
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
