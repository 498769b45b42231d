package dev.thaw.persistence;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.WrongTypeException;
import dev.thaw.platform.Disk;
import dev.thaw.scripting.ScriptException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the commands of an AOF's files, in slices. Nothing expires meanwhile: the AOF has a DEL for each key that did.
 */
final class AofReplay {
    private static final Logger LOG = LoggerFactory.getLogger(AofReplay.class);

    private final PersistenceContext context;
    private final Disk disk;
    private final Queue<Path> files;
    private final Client client;
    private final ReplayFailures failures;
    private AofReader reader;
    private long commands;

    /** The first file is read from an offset, since a snapshot may come before its commands. */
    AofReplay(PersistenceContext context, Disk disk, List<Path> files, long offset) throws IOException {
        this.context = context;
        this.disk = disk;
        this.files = new ArrayDeque<>(files);
        this.client = Client.fake(context.keyspace().database(0));
        client.trust();
        this.failures = new ReplayFailures(context.settings().get(Directives.SALVAGE));
        this.reader =
                new AofReader(this.files.remove(), offset, context.keyspace().memory());
        context.keyspace().setReplaying(true);
    }

    /** Replays commands for a while. Returns whether the end of the last file has been reached. */
    boolean advance(BooleanSupplier hasTime) throws IOException, StorageException {
        do {
            Optional<AofReader.Logged> next = reader.next();
            if (next.isPresent()) {
                run(next.get());
            } else if (!nextFile()) {
                context.keyspace().setReplaying(false);
                failures.reportTotals();
                LOG.info("Replayed {} commands from the AOF.", commands);
                return true;
            }
        } while (hasTime.getAsBoolean());
        return false;
    }

    /** Whether the data lacks some of what the files hold. */
    boolean hasSkipped() {
        return failures.hasSkipped();
    }

    void close() {
        try {
            reader.close();
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
    }

    private void run(AofReader.Logged logged) throws StorageException {
        List<Bytes> words = logged.request().words();
        Command command = context.dataset().commands().find(words);
        if (command == null) {
            failures.notUnderstood(reader.file(), logged, "it has no such command");
        } else if (command.has(Flag.UNQUEUED) || (command.has(Flag.ADMIN) && !command.has(Flag.WRITE))) {
            failures.notUnderstood(reader.file(), logged, "it has no place in an AOF");
        } else if (!command.accepts(words.size())) {
            failures.notUnderstood(reader.file(), logged, "it takes another number of arguments");
        } else {
            run(logged, command);
        }
    }

    private void run(AofReader.Logged logged, Command command) throws StorageException {
        List<Bytes> words = logged.request().words();
        try {
            client.writer().truncate(0);
            context.dataset().replay(client, command, words);
            commands++;
        } catch (CommandException | WrongTypeException | ScriptException error) {
            String reply = requireNonNull(error.getMessage());
            // To go on after a SELECT that failed would put keys in the wrong database.
            if (command.has(Flag.SELECTS_DATABASE)) {
                throw new StorageException(reader.file() + " selects database " + words.get(1) + " at offset "
                        + logged.offset() + "; raise --databases.");
            } else if (ReplayFailures.writerMetItToo(command, error)) {
                failures.failedForItsWriterToo(reader.file(), logged, reply);
            } else {
                failures.notUnderstood(reader.file(), logged, "it answers " + Bytes.ofLatin1(reply));
            }
        }
    }

    private boolean nextFile() throws IOException, StorageException {
        reader.close();
        long excess = Files.size(reader.file()) - reader.soundUpTo();
        if (excess > 0 && files.stream().anyMatch(file -> file.toFile().length() > 0)) {
            throw reader.damaged(reader.soundUpTo(), "it is cut off, but is not the last file of the AOF");
        }
        if (excess > 0 && hasSkipped()) {
            LOG.warn(
                    "{} ends in a cut-off command or transaction at offset {}, which is passed over.",
                    reader.file(),
                    reader.soundUpTo());
        } else if (excess > 0) {
            dropTail(reader.file(), reader.soundUpTo(), excess);
        }
        if (files.isEmpty()) {
            return false;
        }
        reader = new AofReader(files.remove(), 0, context.keyspace().memory());
        client.select(context.keyspace().database(0));
        return true;
    }

    // A damaged length looks just like a cut, so the bytes are put aside rather than destroyed.
    private void dropTail(Path file, long from, long length) throws IOException {
        Path aside = file.resolveSibling(file.getFileName() + ".dropped");
        try (FileChannel source = FileChannel.open(file);
                FileChannel kept = disk.open(aside);
                FileChannel log = disk.open(file)) {
            Channels.newInputStream(source.position(from))
                    .transferTo(Channels.newOutputStream(kept.position(kept.size())));
            disk.sync(kept);
            disk.sync(log.truncate(from));
        }
        LOG.warn(
                "{} ends in a cut-off command or transaction at offset {}. Those {} bytes are dropped, and kept in {}.",
                file,
                from,
                length,
                aside.getFileName());
    }
}
