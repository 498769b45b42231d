package dev.thaw.cli;

import static java.util.Objects.requireNonNull;

import dev.thaw.backup.BackupOptions;
import dev.thaw.config.BackupDirectives;
import dev.thaw.config.OnConflict;
import dev.thaw.config.SettingsException;
import dev.thaw.memory.Heap;
import dev.thaw.persistence.Rewind;
import dev.thaw.snapshot.Progress;
import dev.thaw.tools.ToolException;
import picocli.CommandLine.Option;

/** The options with which any tool reads a backup. They are written as the server's settings of the same names are. */
final class InputOptions {
    @Option(
            names = "--on-conflict",
            paramLabel = "error|first|last",
            description = "Which shard wins for a key that is in several. Default: error.")
    OnConflict onConflict = OnConflict.ERROR;

    @Option(names = "--until", paramLabel = "WHEN", description = "Replay an AOF only up to this time.")
    String until = "";

    @Option(
            names = "--before-command",
            paramLabel = "N",
            description = "Stop an AOF before this command; info gives numbers.")
    String beforeCommand = "";

    @Option(
            names = "--unpack-limit",
            paramLabel = "SIZE",
            description = "The most to unpack from archives. Default: 200 times their size, and at least 1 GB.")
    String unpackLimit = "0";

    BackupOptions toOptions(boolean salvages, Progress progress) throws ToolException {
        try {
            Rewind rewind = Rewind.of(
                    BackupDirectives.UNTIL.parseFlag(until), BackupDirectives.BEFORE_COMMAND.parseFlag(beforeCommand));
            long limit = BackupDirectives.UNPACK_LIMIT.parseFlag(unpackLimit);
            return new BackupOptions(onConflict, rewind, salvages, limit, Heap.own(), progress);
        } catch (SettingsException wrong) {
            throw ToolException.misuse(requireNonNull(wrong.getMessage()));
        }
    }
}
