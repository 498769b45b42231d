package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.Export;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code export}. */
@Command(
        name = "export",
        description = "Prints a snapshot as JSON Lines, CSV or Redis commands.",
        footer = Tool.EXAMPLE + "export dump.rdb --format resp | redis-cli --pipe")
final class ExportTool extends SelectingTool {
    @Parameters(paramLabel = "FILE", description = INPUT)
    Path file = ToolContext.STANDARD;

    @Option(names = "--format", paramLabel = "jsonl|csv|resp", description = "Default: jsonl.")
    Export.Format format = Export.Format.JSONL;

    @Option(names = "--allow-loss", description = "With resp, go on past what no command can express.")
    boolean allowsLoss;

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        Export.run(context, file, filter.toFilter(context.now()), format, allowsLoss);
        return 0;
    }

    @Override
    boolean streams() {
        return true;
    }
}
