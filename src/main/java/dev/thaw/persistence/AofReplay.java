package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.scripting.ScriptException;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Runs the commands of an AOF's files, in slices. Nothing expires meanwhile: the AOF has a DEL for each key that did.
 */
public final class AofReplay {
    /**
     * How to replay.
     *
     * @param salvages whether to stop at damage, and to skip what Thaw does not understand, rather than refuse
     * @param warnings takes sentences for the user
     */
    public record Options(boolean salvages, Rewind rewind, Consumer<String> warnings) {}

    /** The place at which the last file ends in part of a command or transaction. */
    public record CutOff(Path file, long offset, long length) {
        public String describe() {
            return "%s ends in a cut-off command or transaction at offset %d; those %d bytes are passed over."
                    .formatted(file, offset, length);
        }
    }

    private final Keyspace keyspace;
    private final Dataset dataset;
    private final AofFiles aof;
    private final Options options;
    private final Queue<SnapshotSource> files;
    private final Client client;
    private final ReplayFailures failures;
    private final AofHistory history = new AofHistory();
    private AofReader reader;
    private long bytesOfEarlierFiles;
    private Optional<CutOff> cutOff = Optional.empty();
    private boolean stoppedEarly;

    /** The first file is read from an offset, since a snapshot may come before its commands. */
    public AofReplay(Keyspace keyspace, Dataset dataset, AofFiles aof, long offset, Options options)
            throws IOException {
        this.keyspace = keyspace;
        this.dataset = dataset;
        this.aof = aof;
        this.options = options;
        this.files = new ArrayDeque<>(aof.parts());
        this.client = Client.fake(keyspace.database(0));
        client.trust();
        this.failures = new ReplayFailures(options);
        this.reader = aof.read(files.remove(), offset, 0, keyspace.memory());
        keyspace.setReplaying(true);
    }

    /** Replays commands for a while. Returns whether the replay is over. */
    public boolean advance(BooleanSupplier hasTime) throws IOException, StorageException {
        do {
            if (!step()) {
                reader.close();
                keyspace.setReplaying(false);
                failures.reportTotals();
                return true;
            }
        } while (hasTime.getAsBoolean());
        return false;
    }

    public AofHistory history() {
        return history;
    }

    public long bytesRead() {
        return bytesOfEarlierFiles + reader.soundUpTo();
    }

    /** Whether the commands are typed ones, whose times to live count from the replay. */
    public boolean isTyped() {
        return reader.parser().isTyped();
    }

    /** Whether the replay ended at a {@link Rewind} or, in a salvage, at damage. */
    public boolean hasStoppedEarly() {
        return stoppedEarly;
    }

    /** Whether the data lacks some of what the files hold. */
    boolean hasSkipped() {
        return stoppedEarly || failures.hasSkipped();
    }

    public Optional<CutOff> cutOff() {
        return cutOff;
    }

    public void close() {
        try {
            reader.close();
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
    }

    private boolean step() throws IOException, StorageException {
        try {
            Optional<AofReader.Logged> next = reader.next();
            if (next.isEmpty()) {
                return nextFile();
            }
            if (options.rewind.excludes(reader.soundCommands(), reader.time())) {
                stopShort();
                return false;
            }
            if (!reader.time().equals(history.lastTime())) {
                keyspace.readClock();
            }
            history.reach(reader.soundCommands(), reader.time());
            history.note(next.get(), client.db().index());
            run(next.get());
            return true;
        } catch (AofDamage damage) {
            stopAt(damage);
            return false;
        }
    }

    private void stopShort() {
        stoppedEarly = true;
        warnOfLineEnds();
        options.warnings.accept("Stopped %s after %s%s; what follows is left out."
                .formatted(
                        aof.name(),
                        Figures.count(history.commands(), "command"),
                        history.lastTime().map(time -> ", the last at " + time).orElse("")));
    }

    private void stopAt(AofDamage damage) throws StorageException {
        if (!options.salvages) {
            throw new StorageException(damage.getMessage() + "; restore it"
                    + (bytesRead() > 0
                            ? ", or pass --salvage yes, which takes the " + bytesRead()
                                    + " bytes before that and leaves the files as they are."
                            : "."));
        }
        stoppedEarly = true;
        warnOfLineEnds();
        options.warnings.accept(damage.getMessage() + ". Salvaged the " + Figures.count(history.commands(), "command")
                + " before that; the rest is missing.");
    }

    private void run(AofReader.Logged logged) throws StorageException {
        List<Bytes> words = logged.request().words();
        Command command = dataset.commands().find(words);
        if (command == null) {
            failures.notUnderstood(reader.file().name(), logged, "it has no such command");
        } else if (command.has(Flag.UNQUEUED) || (command.has(Flag.ADMIN) && !command.has(Flag.WRITE))) {
            failures.notUnderstood(reader.file().name(), logged, "it has no place in an AOF");
        } else if (!command.accepts(words.size())) {
            failures.notUnderstood(reader.file().name(), logged, "it takes another number of arguments");
        } else {
            run(logged, command);
        }
    }

    private void run(AofReader.Logged logged, Command command) throws StorageException {
        List<Bytes> words = logged.request().words();
        try {
            client.writer().truncate(0);
            dataset.replay(client, command, words);
        } catch (CommandException | WrongTypeException | UnreadableKeyException | ScriptException error) {
            String reply = requireNonNull(error.getMessage());
            // To go on after a SELECT that failed would put keys in the wrong database.
            if (command.has(Flag.SELECTS_DATABASE)) {
                throw new StorageException(reader.file().name() + " selects database " + words.get(1) + " at offset "
                        + logged.offset() + "; raise --databases.");
            } else if (ReplayFailures.writerMetItToo(command, error)) {
                failures.failedForItsWriterToo(reader.file().name(), logged, reply);
            } else {
                failures.notUnderstood(reader.file().name(), logged, "it answers " + Bytes.ofLatin1(reply));
            }
        }
    }

    private boolean nextFile() throws IOException, AofDamage {
        SnapshotSource file = reader.file();
        long excess = file.size() - reader.soundUpTo();
        if (excess > 0 && files.stream().anyMatch(later -> later.size() > 0)) {
            throw AofDamage.at(
                    file.name(), "offset " + reader.soundUpTo(), "it is cut off, but is not the last file of the AOF");
        }
        if (excess > 0) {
            cutOff = Optional.of(new CutOff(file.name(), reader.soundUpTo(), excess));
        }
        warnOfLineEnds();
        if (files.isEmpty()) {
            return false;
        }
        reader.close();
        bytesOfEarlierFiles += file.size();
        reader = aof.read(files.remove(), 0, reader.soundCommands(), keyspace.memory());
        client.select(keyspace.database(0));
        return true;
    }

    private void warnOfLineEnds() {
        if (reader.parser().hasMetBareLineFeeds()) {
            options.warnings.accept(
                    "The line ends of " + reader.file().name()
                            + " have been converted from CRLF to LF, so Redis would refuse it; every length that was read still fits.");
        }
    }
}
