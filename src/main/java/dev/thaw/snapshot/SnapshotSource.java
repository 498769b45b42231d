package dev.thaw.snapshot;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.RandomAccessBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Bytes with a name: a file, an entry of an archive, a resource or a stream. */
public interface SnapshotSource {
    /** For messages. Only that of a file on disk can be opened. */
    Path name();

    /** {@link ByteSource#UNKNOWN_SIZE} for a stream, which can be opened only once, and only at its start. */
    long size();

    InputStream openAt(long offset) throws IOException;

    /** Maps all of it into memory. A stream cannot be mapped. */
    default RandomAccessBytes map() throws IOException {
        throw new IOException("it is a stream");
    }

    /** Opens the start for a look. Once that is closed, even a stream can be opened again. */
    default InputStream preview() throws IOException {
        return openAt(0);
    }

    /** All that lies in the same folder, this included. */
    default List<SnapshotSource> siblings() throws IOException {
        return List.of(this);
    }

    default Optional<SnapshotSource> sibling(String fileName) throws IOException {
        return siblings().stream()
                .filter(other -> other.fileName().equals(fileName))
                .findAny();
    }

    default String fileName() {
        return String.valueOf(name().getFileName());
    }

    default boolean isStream() {
        return size() == ByteSource.UNKNOWN_SIZE;
    }

    /** A file, or a pipe or device. */
    static SnapshotSource of(Path file) throws SnapshotException {
        if (Files.isDirectory(file)) {
            throw new SnapshotException(file + " is not a snapshot: it is a directory", "name a file in it");
        }
        return Reading.of(
                file,
                () -> Files.isRegularFile(file)
                        ? new FileSource(file, Files.size(file))
                        : new StreamSource(file, Files.newInputStream(file)));
    }

    /** Takes over closing the stream. */
    static SnapshotSource of(Path name, InputStream content) {
        return new StreamSource(name, content);
    }
}
