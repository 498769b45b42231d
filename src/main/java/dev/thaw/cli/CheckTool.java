package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.Check;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command line of {@code check}. */
@Command(
        name = "check",
        description = "Reads all of a snapshot, and exits with 0 if it is sound.",
        footer = Tool.EXAMPLE + "check dump.rdb")
final class CheckTool extends Tool {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = INPUTS)
    List<Path> files = new ArrayList<>();

    @Override
    boolean takeFiles(List<Path> paths) {
        files = paths;
        return true;
    }

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        Check.run(context, files);
        return 0;
    }
}
