package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbOutput;

/** The checksum of a {@link SnapshotEncoder}'s bytes. It stands apart so that another thread can work it out. */
public final class RdbChecksum {
    private long checksum;
    private long length;

    public void add(Bytes chunk) {
        checksum = Crc64.update(checksum, chunk.toSharedArray(), 0, chunk.length());
        length += chunk.length();
    }

    /** The bytes that end the snapshot, once this header has been written over the provisional one. */
    public Bytes trailerFor(Header header) {
        return RdbOutput.collect(
                false,
                out -> out.writeLong(Crc64.withOtherStart(checksum, length, Header.BASELINE.bytes(), header.bytes())));
    }
}
