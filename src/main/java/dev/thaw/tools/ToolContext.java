package dev.thaw.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.backup.Backup;
import dev.thaw.backup.BackupOptions;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * A tool's input, output and options.
 *
 * @param out for data
 * @param notices for sentences to the user
 *
 */
public record ToolContext(
        InputStream in,
        OutputStream out,
        Consumer<String> notices,
        Progress progress,
        Instant now,
        boolean verifiesChecksum,
        BackupOptions options) {
    /** The name that stands for standard input or output. */
    public static final Path STANDARD = Path.of("-");

    static final Path STANDARD_INPUT = Path.of("Standard input");

    /** Several paths are the shards of one data set. */
    Backup find(List<Path> paths) throws SnapshotException, ToolException {
        if (Collections.frequency(paths, STANDARD) > 1) {
            throw new ToolException("Standard input can be read only once; name - once.");
        }
        return Backup.find(
                paths.stream()
                        .<Backup.Input>map(path -> path.equals(STANDARD)
                                ? new Backup.Input.Streamed(STANDARD_INPUT, in)
                                : new Backup.Input.OnDisk(path))
                        .toList(),
                options);
    }

    ReadOptions reading(LongLists longLists) {
        return new ReadOptions(verifiesChecksum, longLists);
    }

    void print(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
