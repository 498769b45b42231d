package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.writer.Target;
import dev.thaw.tools.Convert;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code convert}. */
@Command(
        name = "convert",
        description = "Writes a snapshot that another server opens, from one or more.",
        footer = Tool.EXAMPLE + "convert valkey.rdb --output dump.rdb --for redis-7.0")
final class ConvertTool extends SelectingTool {
    private static final String TARGETS =
            "redis-3.2 to redis-7.4 and later, valkey-7.2, valkey-8, valkey-9.0, valkey-9.1, dragonfly, keydb or thaw";

    @Parameters(paramLabel = "FILE", arity = "1..*", description = INPUTS)
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            description =
                    "The file to write, or - for standard output. A name that ends in .jsonl, .gz or .zst gets that form.")
    Path output = ToolContext.STANDARD;

    @Option(
            names = "--split",
            paramLabel = "N",
            description = "Write a file for each primary of a new cluster of N, in the directory OUT.")
    @Nullable
    Integer shards;

    @Mixin
    ChangeOptions changes = new ChangeOptions();

    @Option(
            names = "--for",
            paramLabel = "TARGET",
            description = TARGETS + ". Default: thaw, which is the oldest version that loses nothing.")
    String target = Target.THAW.name();

    @Option(
            names = "--drop-module-data",
            description = "Leave out what modules keep beside their keys, such as search indexes.")
    boolean dropsModuleData;

    @Option(
            names = "--json-as-strings",
            description = "Write each JSON document as a string of its text, for a server with no JSON.")
    boolean jsonAsStrings;

    @Option(names = "--allow-loss", description = "Write the rest if the target cannot hold some data.")
    boolean allowsLoss;

    @Override
    int run(ToolContext context) throws IOException, SnapshotException, ToolException {
        Target server = Target.named(target.toLowerCase(Locale.ROOT))
                .orElseThrow(() ->
                        ToolException.misuse("There is no target " + Bytes.of(target) + "; name " + TARGETS + "."));
        new Convert(
                        files,
                        output,
                        shards == null ? OptionalInt.empty() : OptionalInt.of(shards),
                        server,
                        changes.toChanges(),
                        allowsLoss,
                        dropsModuleData,
                        jsonAsStrings)
                .run(context, filter.toFilter(context.now()));
        return 0;
    }
}
