package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.scripting.ScriptException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Judges the commands of an AOF that fail on replay. One that its writer could have seen fail too is only reported. One
 * that Thaw does not understand would be a lost write, so it refuses the start, or under salvage is skipped and counted.
 */
public final class ReplayFailures {
    private static final int MAX_REPORTED = 10;
    private static final int MAX_NAMES = 100;

    private final AofReplay.Options options;
    private final Map<String, Long> skipped = new TreeMap<>();
    private long failed;

    ReplayFailures(AofReplay.Options options) {
        this.options = options;
    }

    /** Old servers logged and propagated whole transactions and scripts, whatever became of their commands. */
    public static boolean writerMetItToo(Command command, Throwable error) {
        return error instanceof WrongTypeException
                || (error instanceof CommandException refusal && refusal.isCausedByData())
                || (error instanceof ScriptException && !command.has(Flag.WRITE));
    }

    void failedForItsWriterToo(Path file, AofReader.Logged logged, String error) {
        if (failed++ < MAX_REPORTED) {
            options.warnings()
                    .accept("%s at offset %d of %s failed on replay: %s."
                            .formatted(nameOf(logged), logged.offset(), file, Bytes.ofLatin1(error)));
        }
    }

    void notUnderstood(Path file, AofReader.Logged logged, String reason) throws StorageException {
        String name = nameOf(logged);
        if (!options.salvages()) {
            throw new StorageException(
                    ("%s is sound, but Thaw cannot replay %s at offset %d (%s); have the server that wrote it run BGREWRITEAOF,"
                                    + " or pass --salvage yes, which skips such commands and leaves the files as they are.")
                            .formatted(file, name, logged.offset(), reason));
        }
        skipped.merge(skipped.size() < MAX_NAMES || skipped.containsKey(name) ? name : "others", 1L, Long::sum);
    }

    boolean hasSkipped() {
        return !skipped.isEmpty();
    }

    void reportTotals() {
        if (failed > MAX_REPORTED) {
            options.warnings()
                    .accept("In all, " + failed + " commands failed on replay, as they would have for their writer.");
        }
        if (hasSkipped()) {
            options.warnings()
                    .accept("Skipped commands that Thaw cannot replay, so their changes are missing: "
                            + Figures.tally(skipped) + ".");
        }
    }

    private static String nameOf(AofReader.Logged logged) {
        return logged.request().name().toString().toUpperCase(Locale.ROOT);
    }
}
