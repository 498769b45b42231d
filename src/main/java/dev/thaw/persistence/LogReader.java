package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.resp.Request;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the commands of one file of a log. A transaction comes whole or not at all. */
final class LogReader implements Closeable {
    record Logged(Request request, long offset) {}

    private static final int MAX_NUMBER_LENGTH = 10;

    private final Path file;
    private final InputStream in;
    private final long start;
    private final ByteSource source;
    private long soundUpTo;

    LogReader(Path file, long start) throws IOException {
        this.file = file;
        this.start = start;
        this.soundUpTo = start;
        this.in = Channels.newInputStream(FileChannel.open(file).position(start));
        this.source = new ByteSource(in, Files.size(file) - start);
    }

    Path file() {
        return file;
    }

    /** Where the last whole command or transaction ends. */
    long soundUpTo() {
        return soundUpTo;
    }

    /** The next command, or those of the next transaction. Empty at the end, or where the file is cut off. */
    Optional<List<Logged>> next() throws IOException, StorageException {
        try {
            Logged first = readCommand();
            List<Logged> unit = new ArrayList<>();
            if (first.request.name().is("MULTI")) {
                for (Logged next = readCommand(); !next.request.name().is("EXEC"); next = readCommand()) {
                    unit.add(next);
                }
            } else {
                unit.add(first);
            }
            soundUpTo = offset();
            return Optional.of(unit);
        } catch (EOFException end) {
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
        in.close();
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
