package dev.thaw.tools;

import dev.thaw.bytes.Figures;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Reads a whole snapshot, and says that it is sound. */
public final class Check {

    private Check() {}

    public static void run(ToolContext context, Path file) throws IOException, SnapshotException, ToolException {
        Set<Integer> databases = new HashSet<>();
        try (SnapshotScan scan = new SnapshotScan(context, file, LongLists.ONLY_COUNT)) {
            long keys = scan.skim(entry -> databases.add(entry.db()));
            scan.reportFindings();
            Metadata metadata = scan.metadata();
            context.print("OK: %s in %s; %s%s; checksum %s.\n"
                    .formatted(
                            Figures.count(keys, "key"),
                            Figures.count(databases.size(), "database"),
                            metadata.format(),
                            metadata.producer()
                                    .map(name -> ", written by " + name)
                                    .orElse(""),
                            metadata.checksum().label()));
        }
    }
}
