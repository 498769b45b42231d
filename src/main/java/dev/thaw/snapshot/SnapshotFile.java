package dev.thaw.snapshot;

import dev.thaw.jsonl.JsonLinesReader;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.KeyReader;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.RdbReader;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SmallRecords;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
import java.nio.file.Path;
import java.util.Optional;

/** One file of a snapshot, open for reading. */
final class SnapshotFile implements AutoCloseable {
    private final Path path;
    private final CountingInput disk;
    private KeyReader reader;

    SnapshotFile(SnapshotSource source, Metadata metadata, ReadOptions options) throws SnapshotException {
        this.path = source.name();
        this.disk = new CountingInput(Reading.of(path, () -> source.openAt(0)));
        try {
            this.reader = Reading.of(path, () -> {
                DecodedInput content = DecodedInput.from(path, disk, source.size(), metadata::warn);
                if (content.kind() != DecodedInput.Kind.RDB && content.kind() != DecodedInput.Kind.JSON_LINES) {
                    throw content.refusal(path);
                }
                return content.kind() == DecodedInput.Kind.RDB
                        ? new RdbReader(
                                path,
                                Header.parse(content.start().slice(0, Header.SIZE))
                                        .orElseThrow(),
                                content.bytes(),
                                content.size(),
                                content.wrapped(),
                                metadata,
                                options)
                        : new JsonLinesReader(path, content.bytes(), metadata, options);
            });
        } catch (SnapshotException | NoRoomException failure) {
            disk.close();
            throw failure;
        }
    }

    /** What the aux fields at the start of a file say. */
    static Metadata leadingFieldsOf(SnapshotSource source) throws SnapshotException {
        Metadata metadata = new Metadata();
        new SnapshotFile(source, metadata, ReadOptions.inMemory(false)).close();
        return metadata;
    }

    Optional<Entry> next() throws SnapshotException {
        return Reading.of(path, reader::next);
    }

    void passSmallRecords(SmallRecords.Sink sink) throws SnapshotException {
        Reading.of(path, () -> {
            reader.passSmallRecords(sink);
            return sink;
        });
    }

    /** Goes on to the snapshot that is joined to the end of the one just read. */
    void readSequel(Metadata metadata) throws SnapshotException {
        reader = Reading.of(path, () -> reader.readSequel(metadata));
    }

    /** How much of the file has been read, counted before any decompression. */
    long bytesRead() {
        return disk.count();
    }

    @Override
    public void close() {
        reader.close();
        disk.close();
    }
}
