package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Encodes replies for the wire into a buffer that its owner drains. */
public final class RespWriter implements ReplyWriter {
    private static final int MAX_IDLE_CAPACITY = 16 * 1024;
    private static final int MAX_CAPACITY =
            (int) Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 4);
    private static final byte[] NOTHING = {};

    private Protocol protocol = Protocol.RESP2;
    private byte[] buffer = NOTHING;
    private int size;

    @Override
    public Protocol protocol() {
        return protocol;
    }

    public void switchTo(Protocol protocol) {
        this.protocol = protocol;
    }

    public int size() {
        return size;
    }

    /** Takes back whatever was written since the buffer had this size. */
    public void truncate(int size) {
        this.size = size;
    }

    /** Hands over what has been written, and starts afresh. */
    public ByteBuffer drain() {
        int length = size;
        size = 0;
        if (buffer.length <= MAX_IDLE_CAPACITY) {
            return ByteBuffer.wrap(Arrays.copyOf(buffer, length));
        }
        ByteBuffer whole = ByteBuffer.wrap(buffer, 0, length);
        buffer = NOTHING;
        return whole;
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

    // Only scripts give the next three kinds of reply.

    public ReplyWriter verbatim(String format, Bytes text) {
        return isResp3()
                ? blob(
                        '=',
                        Bytes.ofLatin1((format + "   ").substring(0, 3) + ":").concat(text))
                : bulk(text);
    }

    public ReplyWriter truth(boolean value) {
        return isResp3() ? line('#', value ? "t" : "f") : flag(value);
    }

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

    // A line break in the text would end the reply early and let the rest pose as the next one.
    private ReplyWriter line(char marker, String text) {
        reserve(text.length() + 3L);
        buffer[size++] = (byte) marker;
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            buffer[size++] = (byte) (character == '\r' || character == '\n' ? ' ' : character > 0xFF ? '?' : character);
        }
        return endLine();
    }

    private ReplyWriter header(char marker, long number) {
        reserve(Integers.MAX_WIDTH + 3);
        buffer[size] = (byte) marker;
        size = Integers.write(number, buffer, size + 1);
        return endLine();
    }

    private ReplyWriter blob(char marker, Bytes bytes) {
        header(marker, bytes.length());
        reserve(bytes.length() + 2L);
        bytes.copyTo(buffer, size);
        size += bytes.length();
        return endLine();
    }

    private ReplyWriter endLine() {
        buffer[size++] = '\r';
        buffer[size++] = '\n';
        return this;
    }

    private void reserve(long more) {
        long needed = size + more;
        if (needed > MAX_CAPACITY) {
            throw new OutOfMemoryError("A reply is limited to 2 GB, and to a quarter of the heap.");
        }
        if (needed > buffer.length) {
            buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_CAPACITY, Math.max(needed, 2L * buffer.length)));
        }
    }
}
