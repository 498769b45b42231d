package dev.thaw.rdb.encoding;

import java.io.IOException;

/** Bytes that can be read at any offset. Those of a file may have changed since they were last read. */
public interface RandomAccessBytes {
    long size();

    /** Copies bytes that lie within the {@link #size}. */
    void read(long offset, byte[] target, int at, int length) throws IOException;

    /** Brings the bytes at some offsets into the processor's cache, since they are about to be read. */
    void prefetch(long[] offsets, int from, int to);
}
