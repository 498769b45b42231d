package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.bytes.Figures;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads a whole snapshot, and says that it is sound. */
public final class Check {

    private Check() {}

    public static void run(ToolContext context, List<Path> inputs)
            throws IOException, SnapshotException, ToolException {
        Set<Integer> databases = new HashSet<>();
        try (Backup backup = context.find(inputs);
                SnapshotScan scan = new SnapshotScan(context, backup, LongLists.ONLY_COUNT, Filter.NONE)) {
            scan.survey(keys -> {
                for (int i = 0; i < keys.size(); i++) {
                    if (i == 0 || keys.db(i) != keys.db(i - 1)) {
                        databases.add(keys.db(i));
                    }
                }
            });
            scan.reportFindings();
            Metadata metadata = scan.metadata();
            context.print("OK: %s in %s; %s%s; checksum %s.\n"
                    .formatted(
                            Figures.count(scan.keys(), "key"),
                            Figures.count(databases.size(), "database"),
                            metadata.format(),
                            metadata.producer()
                                    .map(name -> ", written by " + name)
                                    .orElse(""),
                            metadata.checksum().label()));
        }
    }
}
