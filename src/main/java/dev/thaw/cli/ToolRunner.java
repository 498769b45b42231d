package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thaw.platform.Disk;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Progress;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;

/** Runs a {@link Tool} from its command line, and turns whatever goes wrong into a sentence and a status. */
record ToolRunner(InputStream in, OutputStream out, PrintStream err, Clock clock) {
    private static final Map<String, Supplier<Tool>> TOOLS = Map.of(
            "check",
            CheckTool::new,
            "info",
            InfoTool::new,
            "export",
            ExportTool::new,
            "convert",
            ConvertTool::new,
            "diff",
            DiffTool::new);
    static final int USAGE = 2;
    private static final int KILLED_BY_SIGPIPE = 141;

    static boolean handles(List<String> arguments) {
        return !arguments.isEmpty() && TOOLS.containsKey(arguments.get(0));
    }

    int run(List<String> arguments) {
        String name = arguments.get(0);
        Tool tool = requireNonNull(TOOLS.get(name)).get();
        if (takesAsFiles(tool, arguments.subList(1, arguments.size()))) {
            return run(tool);
        }
        CommandLine parser = new CommandLine(tool)
                .setCommandName(Help.PROGRAM + " " + name)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(32);
        parser.getCommandSpec().usageMessage().abbreviateSynopsis(true).sortOptions(false);
        try {
            parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new));
        } catch (CommandLine.ParameterException wrong) {
            err.println(String.valueOf(wrong.getMessage()).replaceAll("\\p{Cc}", " ") + "; " + name
                    + " --help explains its use.");
            return USAGE;
        }
        if (tool.help) {
            parser.usage(new PrintStream(out, true, UTF_8), CommandLine.Help.Ansi.OFF);
            return 0;
        }
        return run(tool);
    }

    // Picocli's reflection takes almost half of the start, and a command line with no options does not need it.
    private static boolean takesAsFiles(Tool tool, List<String> words) {
        try {
            return !words.isEmpty()
                    && words.stream().noneMatch(word -> word.startsWith("-"))
                    && tool.takeFiles(words.stream().map(Path::of).toList());
        } catch (InvalidPathException forTheParserToExplain) {
            return false;
        }
    }

    private int run(Tool tool) {
        BufferedOutputStream data = new BufferedOutputStream(out, 1 << 16);
        Progress progress = Terminal.ERR && !(Terminal.OUT && tool.streams()) ? new ProgressBar(err) : Progress.SILENT;
        try {
            int status = tool.run(new ToolContext(
                    in,
                    data,
                    err::println,
                    progress,
                    clock.instant(),
                    tool.verifiesChecksum == Tool.Answer.YES,
                    tool.input.toOptions(tool.salvages(), progress)));
            data.flush();
            return status;
        } catch (ToolException failure) {
            err.println(failure.getMessage());
            return failure.isMisuse() ? USAGE : tool.statusOfFailure();
        } catch (SnapshotException failure) {
            err.println(failure.getMessage());
        } catch (IOException | UncheckedIOException failure) {
            String reason = Disk.explain(
                    failure instanceof UncheckedIOException wrapped
                            ? requireNonNull(wrapped.getCause())
                            : (IOException) failure);
            if (reason.contains("Broken pipe")) {
                return KILLED_BY_SIGPIPE;
            }
            err.println("Cannot write: " + reason + ".");
        } catch (OutOfMemoryError exhausted) {
            err.println("A heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB is too small for this many keys or this large a value; raise -Xmx in JAVA_OPTS.");
        }
        return tool.statusOfFailure();
    }
}
