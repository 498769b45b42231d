package dev.thaw.snapshot;

import dev.thaw.rdb.encoding.ByteSource;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;

/** Standard input, a pipe or a socket. */
final class StreamSource implements SnapshotSource {
    private final Path name;
    private final BufferedInputStream content;

    StreamSource(Path name, InputStream content) {
        this.name = name;
        this.content = new BufferedInputStream(new Blocking(content));
    }

    @Override
    public Path name() {
        return name;
    }

    @Override
    public long size() {
        return ByteSource.UNKNOWN_SIZE;
    }

    @Override
    public InputStream openAt(long offset) {
        Objects.checkIndex(offset, 1);
        return content;
    }

    @Override
    public InputStream preview() {
        content.mark(Integer.MAX_VALUE);
        return new FilterInputStream(content) {
            @Override
            public void close() throws IOException {
                content.reset();
                content.mark(0);
            }
        };
    }

    /** Never asks how much is available, which the channel of a pipe answers with "Illegal seek". */
    private static final class Blocking extends FilterInputStream {
        Blocking(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 0;
        }
    }
}
