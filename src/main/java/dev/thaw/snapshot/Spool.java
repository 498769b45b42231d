package dev.thaw.snapshot;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Figures;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.platform.Disk;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Room on disk for what must be read twice or out of order: the entries of archives, a compressed AOF, standard input.
 * All of it lies end to end in one nameless file, so no name from an archive ever reaches the file system.
 */
public final class Spool implements AutoCloseable {
    private static final long LEAST_DEFAULT_LIMIT = 1L << 30;
    private static final int DEFAULT_EXPANSION = 200;

    private final long givenLimit;
    private final Progress progress;
    private final Consumer<String> warnings;
    private final List<CountingInput> inputs = new ArrayList<>();
    private final List<TemporaryFile> files = new ArrayList<>();
    private long packedBytes;
    private long unpackedBytes;

    /** @param limit the most bytes to unpack; 0 for 1 GB, or 200 times the size of the input if that is more */
    public Spool(long limit, Progress progress, Consumer<String> warnings) {
        this.warnings = warnings;
        this.givenLimit = limit;
        this.progress = progress;
    }

    /** The content of a source without its compression, readable any number of times and from any offset. */
    public SnapshotSource unpack(SnapshotSource source) throws SnapshotException {
        return reading(
                source,
                in -> add(
                        source.name(),
                        DecodedInput.from(source.name(), in, source.size(), warnings)
                                .bytes(),
                        List::of));
    }

    /** A source as it is, or if it is a stream a copy that can be read again. */
    public SnapshotSource keep(SnapshotSource source) throws SnapshotException {
        return source.isStream() ? reading(source, in -> add(source.name(), in, List::of)) : source;
    }

    @Override
    public void close() {
        try {
            for (TemporaryFile file : files) {
                file.close();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Consumer<String> warnings() {
        return warnings;
    }

    interface Unpacking<T> {
        T from(InputStream packed) throws IOException, SnapshotException;
    }

    <T> T reading(SnapshotSource source, Unpacking<T> action) throws SnapshotException {
        return Reading.of(source.name(), () -> {
            try (CountingInput in = new CountingInput(source.openAt(0))) {
                if (!(source instanceof Spooled)) {
                    inputs.add(in);
                    packedBytes += source.isStream() ? 0 : source.size();
                }
                return action.from(in);
            } catch (MalformedDataException corrupt) {
                throw corrupt(source.name(), requireNonNull(corrupt.getMessage()));
            } finally {
                progress.finish();
            }
        });
    }

    static SnapshotException corrupt(Path name, String cause) {
        return new SnapshotException("Cannot unpack " + name + ": " + cause, "get a sound copy");
    }

    SnapshotSource add(Path name, InputStream content, Supplier<List<SnapshotSource>> siblings)
            throws IOException, SnapshotException {
        TemporaryFile file = files.isEmpty() ? newFile(name) : files.get(0);
        long start = file.size();
        copy(name, content, file);
        return new Spooled(name, file, start, file.size() - start, siblings);
    }

    /** A copy in a file of its own, for a library that wants a channel. */
    FileChannel channelOf(Path name, InputStream content) throws IOException, SnapshotException {
        if (files.isEmpty()) {
            newFile(name);
        }
        TemporaryFile file = newFile(name);
        copy(name, content, file);
        return file.channel();
    }

    private TemporaryFile newFile(Path name) throws SnapshotException {
        try {
            files.add(new TemporaryFile());
            return files.get(files.size() - 1);
        } catch (IOException failure) {
            throw noRoom(name, failure);
        }
    }

    private void copy(Path name, InputStream content, TemporaryFile file) throws IOException, SnapshotException {
        byte[] buffer = new byte[1 << 16];
        for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
            long read = inputs.stream().mapToLong(CountingInput::count).sum();
            long limit = givenLimit > 0
                    ? givenLimit
                    : Math.max(LEAST_DEFAULT_LIMIT, DEFAULT_EXPANSION * Math.max(read, packedBytes));
            unpackedBytes += count;
            if (unpackedBytes > limit) {
                throw new SnapshotException(
                        "Unpacking " + name + " passes the limit of " + Figures.size(limit),
                        "if the backup really is that large, raise --unpack-limit");
            }
            try {
                file.append(buffer, count);
            } catch (IOException failure) {
                throw noRoom(name, failure);
            }
            progress.update(read, packedBytes);
        }
    }

    /** What to tell the user when a temporary file cannot be written. */
    public static SnapshotException noRoom(Path name, IOException failure) {
        return new SnapshotException(
                "Cannot unpack " + name + " into " + TemporaryFile.directory() + ": " + Disk.explain(failure),
                "name a directory with room by -Djava.io.tmpdir in JAVA_OPTS");
    }

    private record Spooled(Path name, TemporaryFile file, long start, long size, Supplier<List<SnapshotSource>> folder)
            implements SnapshotSource {
        @Override
        public InputStream openAt(long offset) {
            return file.open(start + offset, start + size);
        }

        @Override
        public RandomAccessBytes map() throws IOException {
            return file.map(start, size);
        }

        @Override
        public List<SnapshotSource> siblings() {
            return folder.get();
        }
    }
}
