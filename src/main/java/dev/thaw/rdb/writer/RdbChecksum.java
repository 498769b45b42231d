package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.FileSink;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbOutput;
import java.io.IOException;

/** The checksum of a {@link SnapshotEncoder}'s bytes. It stands apart so that another thread can work it out. */
public final class RdbChecksum {
    private long checksum;
    private long length;

    public void add(Bytes chunk) {
        checksum = Crc64.update(checksum, chunk.toSharedArray(), 0, chunk.length());
        length += chunk.length();
    }

    /** Ends a file that has had every chunk: appends the checksum, and writes the true header over the provisional one. */
    public void complete(FileSink file, Header header) throws IOException {
        long corrected = Crc64.withOtherStart(checksum, length, Header.BASELINE.bytes(), header.bytes());
        file.append(RdbOutput.collect(false, out -> out.writeLong(corrected)));
        file.overwriteStart(Bytes.wrap(header.bytes()));
    }
}
