package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.memory.MemoryBudget;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Encodes replies, or requests, for the wire into chunks that its owner drains. */
public final class RespWriter implements ReplyWriter {
    private static final int MIN_SHARED_LENGTH = 16 * 1024;
    private static final int LINE_PIECE = 1024;

    private final ChunkBuffer out;
    private Protocol protocol = Protocol.RESP2;

    public RespWriter() {
        this(MemoryBudget.UNLIMITED);
    }

    /** Any write may then fail half-way with what the budget throws, and must be taken back with {@link #truncate}. */
    public RespWriter(MemoryBudget budget) {
        this.out = new ChunkBuffer(budget);
    }

    /** How many bytes {@link #request} allocates for these words, at most. */
    public static long costOfRequest(List<Bytes> words) {
        long cost = 0;
        for (Bytes word : words) {
            cost += Integers.width(word.length()) + 5L + (isWorthSharing(word) ? 0 : word.length());
        }
        return cost;
    }

    @Override
    public Protocol protocol() {
        return protocol;
    }

    public void switchTo(Protocol protocol) {
        this.protocol = protocol;
    }

    public long size() {
        return out.size();
    }

    /** Lets so many more bytes be written whatever the budget says. */
    public void grant(long bytes) {
        out.grant(bytes);
    }

    /** Takes back whatever was written since the writer had this size. */
    public void truncate(long size) {
        out.truncate(size);
    }

    /** Hands over what has been written, chunk by chunk, and starts afresh. Each chunk has an array. */
    public void drainTo(Consumer<ByteBuffer> target) {
        out.drainTo(target);
    }

    /** As {@link #drainTo}, in one piece, for what is known to be small. */
    public ByteBuffer drain() {
        ByteBuffer whole = ByteBuffer.allocate(Math.toIntExact(size()));
        drainTo(whole::put);
        return whole.flip();
    }

    /** Adds what has been written here to another writer. */
    public void copyTo(RespWriter target) {
        out.copyTo(target.out);
    }

    /** Writes a command. A large word is shared rather than copied, so none of the words may ever change. */
    public void request(List<Bytes> words) {
        array(words.size());
        for (int i = 0; i < words.size(); i++) {
            Bytes word = words.get(i);
            if (isWorthSharing(word)) {
                header('$', word.length());
                out.share(ByteBuffer.wrap(word.toSharedArray()));
                out.ensure(2);
                endLine();
            } else {
                bulk(word);
            }
        }
    }

    /** Writes a line of an AOF that is no command. */
    public void annotation(String text) {
        line('#', text);
    }

    @Override
    public ReplyWriter status(Stream<String> pieces) {
        text('+', "");
        pieces.forEachOrdered(this::text);
        return endLine();
    }

    @Override
    public ReplyWriter status(String text) {
        return line('+', text);
    }

    @Override
    public ReplyWriter error(String text) {
        return line('-', text);
    }

    @Override
    public ReplyWriter integer(long number) {
        return header(':', number);
    }

    @Override
    public ReplyWriter decimal(Bytes digits) {
        return isResp3() ? line(',', digits.latin1()) : bulk(digits);
    }

    @Override
    public ReplyWriter bulk(Bytes bytes) {
        return blob('$', bytes);
    }

    @Override
    public ReplyWriter verbatim(Bytes text) {
        return verbatim("txt", text);
    }

    // Only scripts give a verbatim reply of another format.

    public ReplyWriter verbatim(String format, Bytes text) {
        return isResp3()
                ? blob(
                        '=',
                        Bytes.ofLatin1((format + "   ").substring(0, 3) + ":").concat(text))
                : bulk(text);
    }

    @Override
    public ReplyWriter truth(boolean value) {
        return isResp3() ? line('#', value ? "t" : "f") : flag(value);
    }

    @Override
    public ReplyWriter bigNumber(String digits) {
        return isResp3() ? line('(', digits) : bulk(digits.replaceAll("[\r\n]", " "));
    }

    @Override
    public ReplyWriter nil() {
        return isResp3() ? line('_', "") : header('$', -1);
    }

    @Override
    public ReplyWriter nilArray() {
        return isResp3() ? line('_', "") : header('*', -1);
    }

    @Override
    public ReplyWriter array(long size) {
        return header('*', size);
    }

    @Override
    public ReplyWriter set(long size) {
        return header(isResp3() ? '~' : '*', size);
    }

    @Override
    public ReplyWriter map(long size) {
        return isResp3() ? header('%', size) : array(2 * size);
    }

    @Override
    public ReplyWriter push(long size) {
        return header(isResp3() ? '>' : '*', size);
    }

    private boolean isResp3() {
        return protocol == Protocol.RESP3;
    }

    private static boolean isWorthSharing(Bytes word) {
        return word.length() >= MIN_SHARED_LENGTH && word.isCompact();
    }

    private ReplyWriter line(char marker, String text) {
        text(marker, text);
        return endLine();
    }

    private void text(char marker, String text) {
        out.ensure(3);
        out.put(marker);
        text(text);
    }

    // A line break in the text would end the reply early and let the rest pose as the next one.
    private void text(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (i % LINE_PIECE == 0) {
                out.ensure(Math.min(LINE_PIECE, text.length() - i) + 2);
            }
            char character = text.charAt(i);
            out.put(character == '\r' || character == '\n' ? ' ' : character > 0xFF ? '?' : character);
        }
    }

    private ReplyWriter header(char marker, long number) {
        out.ensure(Integers.MAX_WIDTH + 3);
        out.put(marker);
        out.putNumber(number);
        return endLine();
    }

    private ReplyWriter blob(char marker, Bytes bytes) {
        header(marker, bytes.length());
        out.write(bytes);
        return endLine();
    }

    private ReplyWriter endLine() {
        out.put('\r');
        out.put('\n');
        return this;
    }
}
