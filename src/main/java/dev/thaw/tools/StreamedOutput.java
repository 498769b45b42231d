package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.FileSink;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** An output that is written from start to end: standard output, or a file, packed as its name says, that appears on a commit. */
final class StreamedOutput implements Closeable {
    private final OutputStream stream;
    private final Optional<AtomicFile> file;

    private StreamedOutput(OutputStream stream, Optional<AtomicFile> file) {
        this.stream = stream;
        this.file = file;
    }

    static StreamedOutput open(OutputName name, ToolContext context) throws IOException, ToolException {
        if (name.isStandardOutput()) {
            return new StreamedOutput(context.out(), Optional.empty());
        }
        AtomicFile file = Outputs.replace(name.path());
        return new StreamedOutput(
                new BufferedOutputStream(name.packing().around(new Appending(file)), 1 << 16), Optional.of(file));
    }

    OutputStream stream() {
        return stream;
    }

    void commit() throws IOException {
        if (file.isPresent()) {
            stream.close();
            file.get().commit();
        }
    }

    /** A sink that passes all on to one that writes here, and commits once that has finished. */
    EntrySink committedAfter(EntrySink writer) {
        return new ForwardingSink(writer) {
            @Override
            public void finish() throws IOException, ToolException {
                super.finish();
                commit();
            }
        };
    }

    @Override
    public void close() throws IOException {
        if (file.isPresent()) {
            file.get().close();
        }
    }

    private static final class Appending extends OutputStream {
        private final FileSink file;

        Appending(FileSink file) {
            this.file = file;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            file.append(Bytes.wrap(bytes, offset, length));
        }
    }
}
