package dev.thaw.tools;

import static java.util.Objects.requireNonNull;

import dev.thaw.platform.AtomicFile;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.writer.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Writes one snapshot, for some server, from any number of others. */
public record Convert(
        List<Path> inputs, Path output, Target target, Winner winner, boolean allowsLoss, boolean dropsModuleData) {
    /** Which input wins when a key is in several. */
    public enum Winner {
        ERROR,
        FIRST,
        LAST
    }

    public void run(ToolContext context, Filter filter) throws IOException, SnapshotException, ToolException {
        if (Collections.frequency(inputs, ToolContext.STANDARD) > 1) {
            throw new ToolException("Standard input can be read only once; name - once.");
        }
        if (!output.equals(ToolContext.STANDARD)) {
            write(context, filter, output);
            return;
        }
        // The header is written last and a partial snapshot must not be output, so it goes through a temporary file.
        Path whole = Files.createTempFile("thaw-output", null);
        whole.toFile().deleteOnExit();
        try {
            write(context, filter, whole);
            Files.copy(whole, context.out());
        } finally {
            Files.delete(whole);
        }
    }

    private void write(ToolContext context, Filter filter, Path file)
            throws IOException, SnapshotException, ToolException {

        List<Path> inOrder = new ArrayList<>(inputs);
        if (winner == Winner.LAST) {
            Collections.reverse(inOrder);
        }
        try (AtomicFile atomicFile = Outputs.replace(file)) {
            ConvertedSnapshotWriter writer = null;
            for (Path input : inOrder) {
                try (SnapshotScan scan = new SnapshotScan(context, input, LongLists.KEEP_ON_DISK)) {
                    Outputs.check(file, scan);
                    writer = writer == null
                            ? new ConvertedSnapshotWriter(this, scan.metadata().createdAt(), atomicFile)
                            : writer;
                    SnapshotCopier.run(scan, filter, writer);
                }
            }
            requireNonNull(writer).commit(context.notices());
        }
    }
}
