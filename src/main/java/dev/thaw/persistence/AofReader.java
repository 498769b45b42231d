package dev.thaw.persistence;

import dev.thaw.resp.Request;
import dev.thaw.snapshot.SnapshotSource;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;

/** Reads the commands of one file of an AOF. A transaction comes whole or not at all, without its MULTI and EXEC. */
final class AofReader implements Closeable {
    /** @param number its place among all the commands of the AOF, from 1, MULTI and EXEC included */
    record Logged(Request request, long offset, long number) {}

    // The rest of a longer transaction is read twice, first to see that it is whole, rather than held in memory.
    private static final long MAX_HELD_WEIGHT = 1 << 20;

    private final SnapshotSource file;
    private final CommandParser parser;
    private final Queue<Logged> held = new ArrayDeque<>();
    private long number;
    private long soundUpTo;
    private long soundCommands;
    private Optional<Instant> time = Optional.empty();

    AofReader(SnapshotSource file, CommandParser parser, long earlierCommands) {
        this.file = file;
        this.parser = parser;
        this.soundUpTo = parser.offset();
        this.number = earlierCommands;
        this.soundCommands = earlierCommands;
    }

    SnapshotSource file() {
        return file;
    }

    CommandParser parser() {
        return parser;
    }

    /** Where the last whole command or transaction ends. */
    long soundUpTo() {
        return soundUpTo;
    }

    /** The number of the last whole command, or of the EXEC of the transaction that is being given out. */
    long soundCommands() {
        return soundCommands;
    }

    /** The last timestamp before the command whose number is {@link #soundCommands}. */
    Optional<Instant> time() {
        return time;
    }

    /** The next command. Empty at the end, or where the file is cut off. */
    Optional<Logged> next() throws IOException, AofDamage {
        try {
            while (held.isEmpty()) {
                Logged next = readCommand();
                if (parser.offset() <= soundUpTo) {
                    if (parser.offset() < soundUpTo) {
                        held.add(next);
                    }
                } else if (next.request.name().is("MULTI")) {
                    readTransaction();
                } else {
                    held.add(next);
                    markSound();
                }
            }
            return Optional.of(held.remove());
        } catch (EOFException end) {
            held.clear();
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    private void readTransaction() throws IOException, AofDamage {
        long weight = 0;
        Logged firstUnheld = null;
        for (Logged next = readCommand(); !next.request.name().is("EXEC"); next = readCommand()) {
            if (next.request.name().is("DISCARD")) { // Only typed commands have one.
                held.clear();
                markSound();
                return;
            } else if (weight < MAX_HELD_WEIGHT) {
                held.add(next);
                weight += next.request.weight();
            } else if (firstUnheld == null) {
                firstUnheld = next;
            }
        }
        markSound();
        if (firstUnheld != null) {
            parser.goBackTo(firstUnheld.offset);
            number = firstUnheld.number - 1;
        }
    }

    private void markSound() {
        soundUpTo = parser.offset();
        soundCommands = number;
        time = parser.time();
    }

    private Logged readCommand() throws IOException, AofDamage {
        boolean betweenUnits = soundUpTo == parser.offset();
        while (parser.skipAnnotation()) {
            soundUpTo = betweenUnits ? parser.offset() : soundUpTo;
        }
        long offset = parser.offset();
        return new Logged(parser.readCommand(), offset, ++number);
    }
}
