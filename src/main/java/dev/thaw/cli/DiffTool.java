package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.Diff;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command line of {@code diff}. */
@Command(
        name = "diff",
        description = "Lists the keys that differ. Exits with 0 if none do, 1 if some do, 2 on trouble.",
        footer = Tool.EXAMPLE + "diff monday.rdb tuesday.rdb --match 'user:*'")
final class DiffTool extends SelectingTool {
    @Parameters(index = "0", paramLabel = "A", description = INPUT)
    Path first = ToolContext.STANDARD;

    @Parameters(index = "1", paramLabel = "B", description = "The snapshot that it became.")
    Path second = ToolContext.STANDARD;

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        return Diff.run(context, first, second, filter.toFilter(context.now())) ? 0 : 1;
    }

    @Override
    int statusOfFailure() {
        return 2;
    }

    @Override
    boolean streams() {
        return true;
    }
}
