package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.Export;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code export}. */
@Command(
        name = "export",
        description = "Writes a snapshot as JSON Lines, CSV or Redis commands.",
        footer = Tool.EXAMPLE + "export dump.rdb --format resp | redis-cli --pipe")
final class ExportTool extends SelectingTool {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = INPUTS)
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "jsonl|csv|resp",
            description = "Default: what the output's name says, or else jsonl.")
    Export.@Nullable Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "Write this file instead of standard output. A name that ends in .gz or .zst is compressed.")
    Path output = ToolContext.STANDARD;

    @Option(names = "--values", description = "With csv, add a column of values. The other formats always have them.")
    boolean withValues;

    @Mixin
    ChangeOptions changes = new ChangeOptions();

    @Option(names = "--allow-loss", description = "With resp, go on past what no command can express.")
    boolean allowsLoss;

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        new Export(files, output, Optional.ofNullable(format), changes.toChanges(), withValues, allowsLoss)
                .run(context, filter.toFilter(context.now()));
        return 0;
    }

    @Override
    boolean streams() {
        return output.equals(ToolContext.STANDARD);
    }
}
