package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.value.StoredForm;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The writing side of {@link RdbInput}. It hands its bytes on in chunks, each of which the receiver may keep. */
public final class RdbOutput {
    private static final int CHUNK_SIZE = 256 * 1024;
    private static final int LONGEST_INTEGER = 11;

    // The lengths of string that are compressed. Shorter ones gain nothing, and longer ones would hold the server up.
    private static final int MIN_COMPRESSED = 21;
    private static final int MAX_COMPRESSED = 4 << 20;

    private final Consumer<Bytes> receiver;
    private final boolean compresses;
    private Lzf.@Nullable Compressor compressor;
    private byte[] buffer = new byte[64];
    private int size;

    public RdbOutput(Consumer<Bytes> receiver, boolean compresses) {
        this.receiver = receiver;
        this.compresses = compresses;
    }

    /** Runs some writing, and returns all its bytes. */
    public static Bytes collect(boolean compresses, Consumer<RdbOutput> writing) {
        return collect(compresses, MemoryBudget.UNLIMITED, writing);
    }

    public static Bytes collect(boolean compresses, MemoryBudget budget, Consumer<RdbOutput> writing) {
        Chunks all = new Chunks(budget);
        payloadOf(compresses, writing).writeTo(all::add);
        return Bytes.wrap(all.join());
    }

    /** Puts some writing off until its bytes are wanted. */
    public static StoredForm.Payload payloadOf(boolean compresses, Consumer<RdbOutput> writing) {
        return receiver -> {
            RdbOutput out = new RdbOutput(receiver, compresses);
            writing.accept(out);
            out.flush();
        };
    }

    public RdbOutput writeByte(int value) {
        return writeLittleEndian(1, value);
    }

    public RdbOutput writeLong(long value) {
        return writeLittleEndian(Long.BYTES, value);
    }

    public RdbOutput writeLittleEndian(int width, long value) {
        reserve(width);
        LittleEndian.put(buffer, size, width, value);
        size += width;
        return this;
    }

    public RdbOutput writeLength(long length) {
        if (length >>> 6 == 0) {
            return writeByte((int) length);
        }
        if (length >>> 14 == 0) {
            return writeByte(0x40 | (int) (length >> 8)).writeByte((int) length);
        }
        return length >>> 32 == 0
                ? writeByte(0x80).writeLittleEndian(Integer.BYTES, Integer.reverseBytes((int) length))
                : writeByte(0x81).writeLong(Long.reverseBytes(length));
    }

    /** Writes a string in the shortest of its forms: as an integer, compressed or plain. */
    public RdbOutput writeString(Bytes string) {
        long number =
                string.length() <= LONGEST_INTEGER ? Integers.parse(string).orElse(Long.MAX_VALUE) : Long.MAX_VALUE;
        if (number == (int) number) {
            int form = number == (byte) number ? 0 : number == (short) number ? 1 : 2;
            return writeByte(0xC0 + form).writeLittleEndian(1 << form, number);
        }
        if (compresses && string.length() >= MIN_COMPRESSED && string.length() <= MAX_COMPRESSED) {
            compressor = compressor == null ? new Lzf.Compressor() : compressor;
            Bytes block = compressor.compress(string);
            if (block.length() + 4 <= string.length()) {
                return writeByte(0xC3)
                        .writeLength(block.length())
                        .writeLength(string.length())
                        .writeRaw(block);
            }
        }
        return writeLength(string.length()).writeRaw(string);
    }

    public RdbOutput writeRaw(Bytes bytes) {
        for (int from = 0; from < bytes.length(); ) {
            int count = Math.min(bytes.length() - from, CHUNK_SIZE);
            reserve(count);
            bytes.slice(from, from + count).copyTo(buffer, size);
            size += count;
            from += count;
        }
        return this;
    }

    public void flush() {
        if (size > 0) {
            receiver.accept(Bytes.copyOf(buffer, 0, size));
            size = 0;
        }
    }

    private void reserve(int count) {
        if (size + count > CHUNK_SIZE) {
            flush();
        }
        if (size + count > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.min(CHUNK_SIZE, 2 * (size + count)));
        }
    }
}
