package dev.thaw.tools;

import dev.thaw.backup.MergedSnapshot;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;

/**
 * Copies one snapshot to an {@link EntrySink}. Records other than keys go as soon as they are known, since a module's
 * data may have to precede the keys.
 */
final class SnapshotCopier {
    private final MergedSnapshot snapshot;
    private final Metadata metadata;
    private final EntrySink sink;
    private Metadata shard;
    private int libraries;
    private int scripts;
    private int moduleData;

    private SnapshotCopier(MergedSnapshot snapshot, EntrySink sink) {
        this.snapshot = snapshot;
        this.metadata = snapshot.metadata();
        this.shard = metadata;
        this.sink = sink;
    }

    static void run(SnapshotScan scan, EntrySink sink) throws IOException, SnapshotException, ToolException {
        try (RelayedSink relayed = new RelayedSink(sink)) {
            try {
                new SnapshotCopier(scan.snapshot(), relayed).copy(scan);
            } catch (SnapshotException damage) {
                relayed.catchUp(); // The keys before the damage are written, and may fail first.
                throw damage;
            }
            relayed.catchUp();
        }
        scan.reportFindings();
    }

    private void copy(SnapshotScan scan) throws IOException, SnapshotException, ToolException {
        sink.begin(metadata.createdAt());
        scan.visit(entry -> {
            followShard();
            passOnExtras();
            sink.key(entry);
        });
        passOnExtras();
    }

    private void followShard() throws IOException, ToolException {
        if (snapshot.metadataOfShard() != shard) {
            shard = snapshot.metadataOfShard();
            sink.begin(shard.createdAt());
        }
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
