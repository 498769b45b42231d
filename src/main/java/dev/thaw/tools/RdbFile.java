package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.platform.FileSink;
import dev.thaw.platform.Version;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.writer.PiecewiseLayout;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.rdb.writer.RdbChecksum;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.value.Deadline;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** One snapshot that is being written. */
final class RdbFile {
    private final Target target;
    private final FileSink file;
    private final RdbChecksum checksum = new RdbChecksum();
    private final SnapshotEncoder encoder;
    private long keys;

    RdbFile(Target target, FileSink file) {
        this.target = target;
        this.file = file;
        this.encoder = new SnapshotEncoder(
                target,
                new RdbAuxData(Map.of(ThawFields.VERSION, Version.ofThaw()), List.of(), List.of(), List.of()),
                true,
                this::append);
    }

    /** For what is not a key. */
    SnapshotEncoder encoder() {
        return encoder;
    }

    /** Writes a key with a value that may be another form of its own. One that is partly put aside needs a {@link PiecewiseLayout}. */
    void write(Entry entry, Value value) {
        long deadline = Deadline.of(entry.expiresAt());
        if (!(value instanceof OpaqueValue)) {
            encoder.writeUsage(entry.db(), entry.idle(), entry.frequency());
        }
        if (entry.spilled().isPresent()) {
            encoder.writePiecewise(
                    entry.db(),
                    entry.key(),
                    deadline,
                    PiecewiseLayout.of(entry, target).orElseThrow());
        } else {
            encoder.interject(entry.db(), entry.key(), value, deadline);
        }
        keys++;
    }

    /** Returns what the file holds, as in "3 keys in format version 9". */
    String commit() throws IOException {
        Header header = encoder.end();
        checksum.complete(file, header);
        file.commit();
        return Figures.count(keys, "key") + " in format version " + header.version();
    }

    private void append(Bytes chunk) {
        checksum.add(chunk);
        try {
            file.append(chunk);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
