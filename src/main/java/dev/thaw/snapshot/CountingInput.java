package dev.thaw.snapshot;

import dev.thaw.rdb.encoding.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;

/** The lowest layer of an input. It may be read on one thread and asked for its count on another. */
final class CountingInput extends BulkInputStream {
    private final InputStream in;
    private final AtomicLong count = new AtomicLong();

    CountingInput(InputStream in) {
        this.in = in;
    }

    long count() {
        return count.get();
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        try {
            int read = in.read(target, offset, length);
            count.addAndGet(Math.max(0, read));
            return read;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure); // A decompressor would take an IOException for corrupt data.
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
