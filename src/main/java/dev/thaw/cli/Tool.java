package dev.thaw.cli;

import dev.thaw.rdb.SnapshotException;
import dev.thaw.tools.ToolContext;
import dev.thaw.tools.ToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A subcommand that works on snapshots with no server. */
abstract sealed class Tool permits CheckTool, SelectingTool {
    static final String EXAMPLE = "%nExample:%n  ${sys:thaw.name:-your_program.sh} ";
    static final String INPUT = "A snapshot, AOF, directory or archive, or - for standard input.";

    static final String INPUTS = INPUT + " Several are shards of one data set.";

    enum Answer {
        YES,
        NO
    }

    @Option(
            names = "--rdbchecksum",
            paramLabel = "yes|no",
            description = "Refuse a snapshot whose checksum is wrong. Default: yes.")
    Answer verifiesChecksum = Answer.YES;

    @Mixin
    InputOptions input = new InputOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true)
    boolean help;

    /** Returns the exit status. */
    abstract int run(ToolContext context) throws IOException, SnapshotException, ToolException;

    /** Takes a command line that is only these files, or returns false if the tool needs more. */
    boolean takeFiles(List<Path> paths) {
        return false;
    }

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
}
