package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.writer.Target;
import dev.thaw.tools.Check;
import dev.thaw.tools.Convert;
import dev.thaw.tools.Diff;
import dev.thaw.tools.Export;
import dev.thaw.tools.Info;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A subcommand that works on snapshots with no server. */
abstract sealed class Tool {
    static final String EXAMPLE = "%nExample:%n  ${sys:thaw.name:-your_program.sh} ";
    private static final String INPUT = "A snapshot in any form, or - for standard input.";

    enum Answer {
        YES,
        NO
    }

    @Option(
            names = "--rdbchecksum",
            paramLabel = "yes|no",
            description = "Refuse a snapshot whose checksum is wrong. Default: yes.")
    Answer verifiesChecksum = Answer.YES;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true)
    boolean help;

    /** Returns the exit status. */
    abstract int run(ToolContext context) throws IOException, SnapshotException, ToolException;

    int statusOfFailure() {
        return 1;
    }

    boolean salvages() {
        return false;
    }

    /** Whether the tool prints as it reads, which would garble a progress bar on the same terminal. */
    boolean streams() {
        return false;
    }

    @Command(
            name = "check",
            description = "Reads all of a snapshot, and exits with 0 if it is sound.",
            footer = EXAMPLE + "check dump.rdb")
    static final class CheckTool extends Tool {
        @Parameters(paramLabel = "FILE", description = INPUT)
        Path file = ToolContext.STANDARD;

        @Override
        int run(ToolContext context) throws IOException, SnapshotException, ToolException {
            Check.run(context, file);
            return 0;
        }
    }

    abstract static sealed class Selecting extends Tool {
        @Mixin
        FilterOptions filter = new FilterOptions();

        @Option(
                names = "--salvage",
                paramLabel = "yes|no",
                description = "Take the keys before any damage, and go on. Default: no.")
        Answer salvage = Answer.NO;

        @Override
        boolean salvages() {
            return salvage == Answer.YES;
        }
    }

    @Command(
            name = "info",
            description = "Describes a snapshot: its origin, its keys, and who can open it.",
            footer = EXAMPLE + "info dump.rdb --html report.html")
    static final class InfoTool extends Selecting {
        private static final int MAX_TOP = 10_000;

        @Parameters(paramLabel = "FILE", description = INPUT)
        Path file = ToolContext.STANDARD;

        @Option(names = "--json", description = "Print JSON instead of text.")
        boolean json;

        @Option(
                names = "--html",
                paramLabel = "REPORT",
                description = "Also write a page with a treemap of the prefixes.")
        @Nullable
        Path page;

        @Option(
                names = "--top",
                paramLabel = "N",
                description = "How many of the largest keys and prefixes to list. Default: 15.")
        int top = 15;

        @Override
        int run(ToolContext context) throws IOException, SnapshotException, ToolException {
            if (top < 1 || top > MAX_TOP) {
                throw new ToolException("--top must be from 1 to " + MAX_TOP + ".");
            }
            new Info(file, top, json, Optional.ofNullable(page)).run(context, filter.toFilter(context.now()));
            return 0;
        }
    }

    @Command(
            name = "export",
            description = "Prints a snapshot as JSON Lines, CSV or Redis commands.",
            footer = EXAMPLE + "export dump.rdb --format resp | redis-cli --pipe")
    static final class ExportTool extends Selecting {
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

    @Command(
            name = "convert",
            description = "Writes a snapshot that another server opens, from one or more.",
            footer = EXAMPLE + "convert valkey.rdb --output dump.rdb --for redis-7.0")
    static final class ConvertTool extends Selecting {
        private static final String TARGETS =
                "redis-5.0 to redis-7.4 and later, valkey-8, valkey-9.0, valkey-9.1, dragonfly, keydb or thaw";

        @Parameters(paramLabel = "FILE", arity = "1..*", description = INPUT)
        List<Path> files = new ArrayList<>();

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT",
                required = true,
                description = "The file to write, or - for standard output.")
        Path output = ToolContext.STANDARD;

        @Option(
                names = "--for",
                paramLabel = "TARGET",
                description = TARGETS + ". Default: thaw, which is the oldest version that loses nothing.")
        String target = Target.THAW.name();

        @Option(
                names = "--on-conflict",
                paramLabel = "error|first|last",
                description = "Which input wins for a key that is in several. Default: error.")
        Convert.Winner winner = Convert.Winner.ERROR;

        @Option(
                names = "--drop-module-data",
                description = "Leave out what modules keep beside their keys, such as search indexes.")
        boolean dropsModuleData;

        @Option(names = "--allow-loss", description = "Write the rest if the target cannot hold some data.")
        boolean allowsLoss;

        @Override
        int run(ToolContext context) throws IOException, SnapshotException, ToolException {
            Target server = Target.named(target.toLowerCase(Locale.ROOT))
                    .orElseThrow(() ->
                            new ToolException("There is no target " + Bytes.of(target) + "; name " + TARGETS + "."));
            new Convert(files, output, server, winner, allowsLoss, dropsModuleData)
                    .run(context, filter.toFilter(context.now()));
            return 0;
        }
    }

    @Command(
            name = "diff",
            description = "Lists the keys that differ. Exits with 0 if none do, 1 if some do, 2 on trouble.",
            footer = EXAMPLE + "diff monday.rdb tuesday.rdb --match 'user:*'")
    static final class DiffTool extends Selecting {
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
}
