package dev.thaw.tools;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;

/** Moves one snapshot to a destination. What is no key goes as soon as it is known, since a module's data may have to precede the keys. */
final class Transfer {
    private final Metadata metadata;
    private final Destination destination;
    private int libraries;
    private int scripts;
    private int moduleData;

    private Transfer(Metadata metadata, Destination destination) {
        this.metadata = metadata;
        this.destination = destination;
    }

    static void run(Pass pass, Filter filter, Destination destination)
            throws IOException, SnapshotException, ToolException {
        Transfer transfer = new Transfer(pass.metadata(), destination);
        pass.visit(filter, entry -> {
            transfer.passOnExtras();
            destination.key(entry);
        });
        transfer.passOnExtras();
        pass.reportFindings();
    }

    private void passOnExtras() throws IOException, ToolException {
        while (moduleData < metadata.moduleData().size()) {
            destination.moduleData(metadata.moduleData().get(moduleData++));
        }
        while (libraries < metadata.functionLibraries().size()) {
            destination.library(metadata.functionLibraries().get(libraries++));
        }
        while (scripts < metadata.scripts().size()) {
            destination.script(metadata.scripts().get(scripts++));
        }
    }
}
