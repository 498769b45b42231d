package dev.thaw.rdb.encoding;

import java.io.IOException;
import java.io.InputStream;

/** An input stream whose subclasses need only implement the read into an array. */
public abstract class BulkInputStream extends InputStream {
    protected BulkInputStream() {}

    @Override
    public abstract int read(byte[] target, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
    }

    /** Never zero, or the JDK's gzip reader would end at the first of several joined members. */
    @Override
    public final int available() {
        return 1;
    }
}
