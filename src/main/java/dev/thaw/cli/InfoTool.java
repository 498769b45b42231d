package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.Info;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code info}. */
@Command(
        name = "info",
        description = "Describes a snapshot: its origin, its keys, and who can open it.",
        footer = Tool.EXAMPLE + "info dump.rdb --html report.html")
final class InfoTool extends SelectingTool {
    private static final int MAX_TOP = 10_000;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = INPUTS)
    List<Path> files = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON instead of text.")
    boolean json;

    @Option(names = "--html", paramLabel = "REPORT", description = "Also write a page with a treemap of the prefixes.")
    @Nullable
    Path page;

    @Option(
            names = "--top",
            paramLabel = "N",
            description = "How many of the largest keys and prefixes to list. Default: 15.")
    int top = 15;

    @Override
    boolean takeFiles(List<Path> paths) {
        files = paths;
        return true;
    }

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        if (top < 1 || top > MAX_TOP) {
            throw ToolException.misuse("--top must be from 1 to " + MAX_TOP + ".");
        }
        new Info(files, top, json, Optional.ofNullable(page)).run(context, filter.toFilter(context.now()));
        return 0;
    }
}
