package dev.thaw.platform;

import dev.thaw.bytes.Bytes;
import java.io.Closeable;
import java.io.IOException;

/** Where the bytes of a file go. Closing it without a commit leaves nothing behind. */
public interface FileSink extends Closeable {
    void append(Bytes bytes) throws IOException;

    void overwriteStart(Bytes bytes) throws IOException;

    void commit() throws IOException;
}
