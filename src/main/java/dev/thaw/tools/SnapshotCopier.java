package dev.thaw.tools;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;

/**
 * Copies one snapshot to an {@link EntrySink}. Records other than keys go as soon as they are known, since a module's
 * data may have to precede the keys.
 */
final class SnapshotCopier {
    private final Metadata metadata;
    private final EntrySink sink;
    private int libraries;
    private int scripts;
    private int moduleData;

    private SnapshotCopier(Metadata metadata, EntrySink sink) {
        this.metadata = metadata;
        this.sink = sink;
    }

    static void run(SnapshotScan scan, Filter filter, EntrySink sink)
            throws IOException, SnapshotException, ToolException {
        SnapshotCopier transfer = new SnapshotCopier(scan.metadata(), sink);
        sink.begin(scan.metadata().createdAt());
        scan.visit(filter, entry -> {
            transfer.passOnExtras();
            sink.key(entry);
        });
        transfer.passOnExtras();
        scan.reportFindings();
    }

    private void passOnExtras() throws IOException, ToolException {
        while (moduleData < metadata.moduleData().size()) {
            sink.moduleData(metadata.moduleData().get(moduleData++));
        }
        while (libraries < metadata.functionLibraries().size()) {
            sink.library(metadata.functionLibraries().get(libraries++));
        }
        while (scripts < metadata.scripts().size()) {
            sink.script(metadata.scripts().get(scripts++));
        }
    }
}
