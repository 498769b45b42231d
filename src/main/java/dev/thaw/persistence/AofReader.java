package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.resp.Request;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/** Reads the commands of one file of an AOF. A transaction comes whole or not at all, without its MULTI and EXEC. */
final class AofReader implements Closeable {
    record Logged(Request request, long offset) {}

    private static final int MAX_NUMBER_LENGTH = 10;
    // The rest of a longer transaction is read twice, first to see that it is whole, rather than held in memory.
    private static final long MAX_HELD_WEIGHT = 1 << 20;

    private final Path file;
    private final FileChannel channel;
    private final MemoryBudget budget;
    private final Queue<Logged> held = new ArrayDeque<>();
    private long start;
    private ByteSource source;
    private long soundUpTo;

    AofReader(Path file, long start, MemoryBudget budget) throws IOException {
        this.file = file;
        this.budget = budget;
        this.soundUpTo = start;
        this.channel = FileChannel.open(file);
        this.start = start;
        this.source = sourceAt(channel, start);
    }

    Path file() {
        return file;
    }

    /** Where the last whole command or transaction ends. */
    long soundUpTo() {
        return soundUpTo;
    }

    /** The next command. Empty at the end, or where the file is cut off. */
    Optional<Logged> next() throws IOException, StorageException {
        try {
            while (held.isEmpty()) {
                Logged next = readCommand();
                if (next.request.name().is("MULTI") && offset() > soundUpTo) {
                    readTransaction();
                } else if (!next.request.name().is("EXEC") || offset() > soundUpTo) {
                    held.add(next);
                    soundUpTo = Math.max(soundUpTo, offset());
                }
            }
            return Optional.of(held.remove());
        } catch (EOFException end) {
            held.clear();
            return Optional.empty();
        }
    }

    StorageException damaged(long offset, String problem) {
        return new StorageException(
                "%s is damaged at offset %d: %s; restore it, or keep a copy and cut it to %d bytes, which loses what follows."
                        .formatted(file, offset, problem, soundUpTo));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private static ByteSource sourceAt(FileChannel channel, long position) throws IOException {
        return new ByteSource(Channels.newInputStream(channel.position(position)), channel.size() - position);
    }

    private void readTransaction() throws IOException, StorageException {
        long weight = 0;
        long restAt = -1;
        for (Logged next = readCommand(); !next.request.name().is("EXEC"); next = readCommand()) {
            if (weight < MAX_HELD_WEIGHT) {
                held.add(next);
                weight += next.request.weight();
            } else if (restAt < 0) {
                restAt = next.offset;
            }
        }
        soundUpTo = offset();
        if (restAt >= 0) {
            start = restAt;
            source = sourceAt(channel, restAt);
        }
    }

    private Logged readCommand() throws IOException, StorageException {
        while (source.peek() == '#') {
            skipAnnotation();
        }
        long offset = offset();
        long count = readNumber('*');
        if (count == 0) {
            throw damaged(offset, "a command has no name");
        }
        List<Bytes> words = new ArrayList<>();
        while (words.size() < count) {
            long length = readNumber('$');
            if (length > source.remaining()) {
                throw new EOFException();
            }
            budget.reserve(length + 2L * Request.WEIGHT_OF_WORD);
            words.add(Bytes.wrap(source.readBytes((int) length)));
            expect('\r');
            expect('\n');
        }
        return new Logged(new Request(words), offset);
    }

    private void skipAnnotation() throws IOException {
        boolean betweenUnits = soundUpTo == offset();
        int next;
        do {
            next = readByte();
        } while (next != '\n');
        soundUpTo = betweenUnits ? offset() : soundUpTo;
    }

    private long readNumber(char marker) throws IOException, StorageException {
        expect(marker);
        long offset = offset();
        long number = 0;
        for (int next = readByte(); next != '\r' || offset() == offset + 1; next = readByte()) {
            number = 10 * number + next - '0';
            if (next < '0' || next > '9' || offset() - offset > MAX_NUMBER_LENGTH || number > Integer.MAX_VALUE - 16) {
                throw damaged(offset, "a length is no number, or is too large");
            }
        }
        expect('\n');
        return number;
    }

    private void expect(char wanted) throws IOException, StorageException {
        int found = readByte();
        if (found != wanted) {
            throw damaged(
                    offset() - 1,
                    "there is " + Bytes.wrap(new byte[] {(byte) found}) + " where " + Bytes.of("" + wanted)
                            + " belongs");
        }
    }

    private int readByte() throws IOException {
        if (source.peek() < 0) {
            throw new EOFException();
        }
        return source.readByte();
    }

    private long offset() {
        return start + source.offset();
    }
}
