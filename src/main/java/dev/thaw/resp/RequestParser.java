package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.bytes.Words;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Frames one connection's requests, however the bytes are split into chunks. No byte is looked at twice, and a declared
 * length reserves nothing until much of the word has come. Words that arrive in one piece are windows on their chunk.
 * A request for which the budget has no room is read to its end, and comes out as {@link Request#DROPPED}.
 *
 * <pre>
 * *2 CRLF $3 CRLF GET CRLF $1 CRLF k CRLF      or, inline:      GET k CRLF
 * </pre>
 */
public final class RequestParser {
    private static final int MAX_LINE_LENGTH = 64 * 1024;
    private static final int MAX_BULK_LENGTH = Integer.MAX_VALUE - 16;
    private static final int NO_BULK = -1;
    private static final int MAX_QUICK_DIGITS = 4;
    private static final byte[] NOTHING = {};
    // Past this, a word gets an array of its declared length at once.
    private static final int MAX_GROWN_LENGTH = 256 * 1024;
    // A chunk of the shortest words makes about this many times its size in objects.
    private static final int MAX_EXPANSION = 6;

    private final MemoryBudget budget;

    private Bytes chunk = Bytes.EMPTY;
    private int position;
    private RequestLimits limits = RequestLimits.NONE;
    private long heldBytes;

    // The start of a line or a bulk string that the last chunk ended in.
    private byte[] carried = NOTHING;
    private int carriedLength;

    private List<Bytes> words = List.of();
    private long wordsLeft;
    private int bulkLength = NO_BULK;
    private int terminatorLeft;

    private boolean dropping;

    public RequestParser(MemoryBudget budget) {
        this.budget = budget;
    }

    /**
     * Passes on each request that this chunk completes, and returns what it has left unread. Before login that is all after
     * the first request, since that one may lift the limits.
     */
    public Bytes parse(Bytes input, RequestLimits limits, List<Request> requests) throws ProtocolException {
        this.limits = limits;
        chunk = input;
        position = 0;
        int before = requests.size();
        if (wordsLeft > 0 && heldBytes > MAX_GROWN_LENGTH && bulkLength < MAX_GROWN_LENGTH) {
            reserveOrDrop((long) MAX_EXPANSION * input.length() + (long) Long.BYTES * words.size());
        }
        while (position < chunk.length() && (limits.authenticated() || requests.size() == before)) {
            if (terminatorLeft > 0) {
                skipTerminator(requests);
            } else if (bulkLength != NO_BULK) {
                readBulk();
            } else if (carriedLength > 0 || dropping || !readWholeWords(requests)) {
                readLine(requests);
            }
        }
        chunk = Bytes.EMPTY;
        if (requests.size() > before) {
            heldBytes = 0;
        }
        heldBytes = wordsLeft == 0 || dropping ? 0 : heldBytes + position;
        return input.slice(position);
    }

    /** About what the request that is not yet whole takes. */
    public long heldBytes() {
        return wordsLeft == 0
                ? carriedLength
                : heldBytes + carried.length - carriedLength + (long) Request.WEIGHT_OF_WORD * words.size();
    }

    /**
     * The usual case in one step: as much of a request as is short, well-formed and all here. Returns false if it has taken
     * nothing.
     */
    private boolean readWholeWords(List<Request> requests) {
        int start = position;
        if (wordsLeft == 0) {
            int count = takeShortHead('*', limits.words());
            if (count == 0) {
                return false;
            }
            beginRequest(count);
        }
        for (int length = takeWordHead(); length > 0; length = wordsLeft == 0 ? 0 : takeWordHead()) {
            words.add(chunk.slice(position, position + length));
            position += length + 2;
            endWord(requests);
        }
        return position > start;
    }

    /** Takes the head of a short word that is all here, and returns its length. Otherwise it returns 0. */
    private int takeWordHead() {
        int start = position;
        int length = takeShortHead('$', limits.wordLength());
        if (length + 2 > chunk.length() - position) {
            position = start;
            return 0;
        }
        return length;
    }

    /** Takes a line of a marker and a short number from 1 to {@code most}, and returns that. Otherwise it returns 0. */
    private int takeShortHead(char marker, long most) {
        int at = position + 1;
        int limit = Math.min(chunk.length() - 2, at + MAX_QUICK_DIGITS);
        int number = 0;
        for (; at < limit && chunk.at(at) >= (number == 0 ? '1' : '0') && chunk.at(at) <= '9'; at++) {
            number = 10 * number + chunk.at(at) - '0';
        }
        if (number == 0
                || number > most
                || chunk.at(position) != marker
                || chunk.at(at) != '\r'
                || chunk.at(at + 1) != '\n') {
            return 0;
        }
        position = at + 2;
        return number;
    }

    private void skipTerminator(List<Request> requests) {
        int count = Math.min(terminatorLeft, chunk.length() - position);
        position += count;
        terminatorLeft -= count;
        if (terminatorLeft == 0) {
            endWord(requests);
        }
    }

    private void endWord(List<Request> requests) {
        if (--wordsLeft == 0) {
            requests.add(dropping ? Request.DROPPED : new Request(words));
            words = List.of();
            dropping = false;
        }
    }

    private void readBulk() {
        int available = chunk.length() - position;
        if ((carriedLength > 0 || bulkLength > available)
                && carried.length < bulkLength
                && bulkLength > MAX_GROWN_LENGTH
                && carriedLength > MAX_GROWN_LENGTH - available) {
            reserveOrDrop(bulkLength);
            growOrDrop();
        }
        int missing = bulkLength - carriedLength;
        if (dropping) {
            position += Math.min(missing, available);
            bulkLength -= Math.min(missing, available);
        } else if (missing > available) {
            carryUpTo(chunk.length(), bulkLength);
        } else {
            words.add(takeUpTo(position + missing));
        }
        if (missing <= available) {
            bulkLength = NO_BULK;
            terminatorLeft = 2;
        }
    }

    private void reserveOrDrop(long bytes) {
        try {
            if (!dropping) {
                budget.reserve(bytes);
            }
        } catch (NoRoomException refused) {
            drop();
        }
    }

    // The bytes that a budget grants may be free, and still not lie in one block.
    private void growOrDrop() {
        try {
            carried = dropping ? carried : Arrays.copyOf(carried, bulkLength);
        } catch (OutOfMemoryError fragmented) {
            drop();
        }
    }

    private void drop() {
        dropping = true;
        words = List.of();
        if (bulkLength != NO_BULK) {
            bulkLength -= carriedLength;
            carried = NOTHING;
            carriedLength = 0;
        }
    }

    private void readLine(List<Request> requests) throws ProtocolException {
        int end = position;
        while (end < chunk.length() && chunk.at(end) != '\n') {
            end++;
        }
        int first = carriedLength > 0 ? carried[0] & 0xFF : chunk.at(position);
        if (carriedLength + (end - position) > MAX_LINE_LENGTH) {
            throw new ProtocolException("too big "
                    + (wordsLeft > 0 ? "bulk count string" : first == '*' ? "mbulk count string" : "inline request"));
        }
        if (end == chunk.length()) {
            carryUpTo(end, MAX_LINE_LENGTH);
            return;
        }
        Bytes line = takeUpTo(end);
        position++;
        if (wordsLeft > 0) {
            startBulk(first, line);
        } else if (first == '*') {
            startArray(line);
        } else {
            List<Bytes> inline =
                    Words.split(line).orElseThrow(() -> new ProtocolException("unbalanced quotes in request"));
            if (!inline.isEmpty()) {
                requests.add(new Request(inline));
            }
        }
    }

    private void startArray(Bytes line) throws ProtocolException {
        long count = numberIn(line);
        if (count > Integer.MAX_VALUE) {
            throw new ProtocolException("invalid multibulk length");
        }
        if (count > limits.words()) {
            throw new ProtocolException((limits.authenticated() ? "invalid" : "unauthenticated") + " multibulk length");
        }
        beginRequest(Math.max(0, count));
    }

    private void beginRequest(long wordCount) {
        wordsLeft = wordCount;
        words = new ArrayList<>((int) Math.min(wordCount, 16));
    }

    private void startBulk(int first, Bytes line) throws ProtocolException {
        if (first != '$') {
            throw new ProtocolException("expected '$', got '" + (char) first + "'");
        }
        long length = numberIn(line);
        if (length < 0 || length > MAX_BULK_LENGTH) {
            throw new ProtocolException("invalid bulk length");
        }
        if (length > limits.wordLength()) {
            throw new ProtocolException((limits.authenticated() ? "invalid" : "unauthenticated") + " bulk length");
        }
        bulkLength = (int) length;
    }

    /** The number between a line's marker and its CR, or one that is too large for any use. */
    private static long numberIn(Bytes line) {
        int end = line.length() - 1;
        return line.at(end) == '\r' ? Integers.parse(line.slice(1, end)).orElse(Long.MAX_VALUE) : Long.MAX_VALUE;
    }

    private Bytes takeUpTo(int end) {
        if (carriedLength == 0) {
            Bytes taken = chunk.slice(position, end);
            position = end;
            return taken;
        }
        carryUpTo(end, 0);
        Bytes taken = Bytes.wrap(carried, 0, carriedLength);
        carried = NOTHING;
        carriedLength = 0;
        return taken;
    }

    private void carryUpTo(int end, int expectedLength) {
        int length = carriedLength + end - position;
        if (length > carried.length) {
            carried = Arrays.copyOf(
                    carried, Math.max(length, Math.min(2 * length, Math.min(MAX_GROWN_LENGTH, expectedLength))));
        }
        chunk.slice(position, end).copyTo(carried, carriedLength);
        carriedLength = length;
        position = end;
    }
}
