package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.resp.Request;
import dev.thaw.snapshot.SnapshotSource;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes single commands from a file: in RESP, or one a line as typed for redis-cli. */
final class CommandParser implements Closeable {
    private static final int MAX_NUMBER_LENGTH = 10;
    private static final int MAX_ANNOTATION_LENGTH = 32;
    private static final Pattern TIMESTAMP = Pattern.compile("#TS:(\\d{1,11})\\r?");
    private static final Bytes BYTE_ORDER_MARK = Bytes.ofLatin1("\u00EF\u00BB\u00BF");

    private final SnapshotSource file;
    private final MemoryBudget budget;
    private final boolean isTyped;
    private InputStream stream;
    private ByteSource source;
    private long start;
    private Optional<Instant> time = Optional.empty();
    // Whether the command in hand ends its lines with LF alone. Its first line decides for the rest.
    private boolean bareLineFeeds;
    private boolean hasMetBareLineFeeds;

    /** @param mayBeTyped false for the parts of a server's own AOF, where a first byte that is not RESP's is damage */
    CommandParser(SnapshotSource file, long start, boolean mayBeTyped, MemoryBudget budget) throws IOException {
        this.file = file;
        this.budget = budget;
        this.start = start;
        this.stream = file.openAt(start);
        this.source = new ByteSource(stream, file.size() - start);
        if (start == 0 && source.peek(BYTE_ORDER_MARK.length()).equals(BYTE_ORDER_MARK)) {
            source.skip(BYTE_ORDER_MARK.length());
        }
        this.isTyped = mayBeTyped && start == 0 && !AofFiles.isResp(source.peek(AofFiles.LOOK_AHEAD));
    }

    long offset() {
        return start + source.offset();
    }

    /** What the last {@code #TS} annotation said. */
    Optional<Instant> time() {
        return time;
    }

    boolean isTyped() {
        return isTyped;
    }

    boolean hasMetBareLineFeeds() {
        return hasMetBareLineFeeds;
    }

    void goBackTo(long offset) throws IOException {
        stream.close();
        start = offset;
        stream = file.openAt(offset);
        source = new ByteSource(stream, file.size() - offset);
    }

    /** Passes over one annotation, comment or empty line. Returns false if what comes next is none. */
    boolean skipAnnotation() throws IOException {
        if (isTyped && " \t\r\n".indexOf(source.peek()) >= 0) {
            source.skip(1);
            return true;
        }
        if (source.peek() != '#') {
            return false;
        }
        Matcher stamp = TIMESTAMP.matcher(source.peek(MAX_ANNOTATION_LENGTH).latin1());
        int next;
        do {
            next = readByte();
        } while (next != '\n' && !(isTyped && source.peek() < 0));
        if (stamp.lookingAt()) {
            time = Optional.of(Instant.ofEpochSecond(Long.parseLong(stamp.group(1))));
        }
        return true;
    }

    /** Throws {@link EOFException} at the end, and where the file is cut off. */
    Request readCommand() throws IOException, AofDamage {
        return isTyped ? readTyped() : readResp();
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }

    private Request readTyped() throws IOException, AofDamage {
        long offset = offset();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = readByte(); next != '\n'; next = source.peek() < 0 ? '\n' : readByte()) {
            if (next == 0) {
                throw damaged(offset() - 1, "a typed command holds a zero byte");
            }
            budget.reserve(4);
            line.write(next);
        }
        return new Request(Words.split(Bytes.wrap(line.toByteArray()))
                .filter(words -> !words.isEmpty())
                .orElseThrow(() -> AofDamage.at(file.name(), "offset " + offset, "a line's quotes do not match")));
    }

    private Request readResp() throws IOException, AofDamage {
        long offset = offset();
        expect('*');
        long count = readNumber();
        bareLineFeeds = source.peek() == '\n';
        hasMetBareLineFeeds |= bareLineFeeds;
        endLine();
        if (count == 0) {
            throw damaged(offset, "a command has no name");
        }
        List<Bytes> words = new ArrayList<>();
        try {
            while (words.size() < count) {
                words.add(readWord());
            }
        } catch (EOFException end) {
            if (bareLineFeeds) { // A value that held a CRLF has shrunk, which looks just like a cut.
                throw damaged(offset, "the last command is shorter than its lengths say");
            }
            throw end;
        }
        return new Request(words);
    }

    private Bytes readWord() throws IOException, AofDamage {
        expect('$');
        long length = readNumber();
        endLine();
        if (length > source.remaining()) {
            throw new EOFException();
        }
        budget.reserve(length + 2L * Request.WEIGHT_OF_WORD);
        Bytes word = Bytes.wrap(source.readBytes((int) length));
        endLine();
        return word;
    }

    private long readNumber() throws IOException, AofDamage {
        long offset = offset();
        long number = 0;
        while (offset() == offset || "\r\n".indexOf(source.peek()) < 0) {
            int next = readByte();
            number = 10 * number + next - '0';
            if (next < '0' || next > '9' || offset() - offset > MAX_NUMBER_LENGTH || number > Integer.MAX_VALUE - 16) {
                throw damaged(offset, "a length is no number, or is too large");
            }
        }
        return number;
    }

    private void endLine() throws IOException, AofDamage {
        if (!bareLineFeeds) {
            expect('\r');
        }
        expect('\n');
    }

    private void expect(char wanted) throws IOException, AofDamage {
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

    private AofDamage damaged(long offset, String cause) throws IOException {
        long zerosFrom = startOfZeroTail();
        if (zerosFrom < offset()) {
            return new AofDamage(file.name() + " is zero-filled from offset " + zerosFrom
                    + ", as a crash or an unfinished copy leaves a file");
        }
        return AofDamage.at(
                file.name(), "offset " + offset, bareLineFeeds ? "its CRLFs have become LFs, and so " + cause : cause);
    }

    /** Where the zeros that run to the end of the file begin, if they begin before the present offset. */
    private long startOfZeroTail() throws IOException {
        long from = start;
        try (InputStream in = file.openAt(start)) {
            ByteSource all = new ByteSource(in, file.size() - start);
            while (all.peek() >= 0 && from < offset()) {
                from = all.readByte() == 0 ? from : start + all.offset();
            }
        }
        return from;
    }
}
