package dev.thaw.rdb.encoding;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.BackLength;
import dev.thaw.packed.IntSet;
import dev.thaw.packed.LegacyContainers;
import dev.thaw.packed.Listpack;
import dev.thaw.packed.MalformedDataException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * The lengths, strings and numbers that records are made of.
 *
 * <pre>
 * 00xxxxxx           a length up to 63       C0, C1, C2  a string that is a signed integer of 1, 2, 4 bytes
 * 01xxxxxx xxxxxxxx  up to 16,383            C3          an LZF string: stored size, plain size, bytes
 * 80, 81             big-endian u32, u64
 * </pre>
 */
public final class RdbInput {
    /** Some reading from the input. */
    public interface Step {
        void take() throws IOException;
    }

    public static final int FIRST_VERSION_WITH_64_BITS = 8;
    static final int MAX_STRING_SIZE = Integer.MAX_VALUE - 16;
    // The bytes to reserve for each entry of a packed container, since one that is too large to stay packed is unpacked
    // as it is adopted.
    private static final int UNPACKED_ENTRY_SIZE = 64;
    // A listpack that is converted from an older container grows by doubling.
    private static final int CONVERSION_FACTOR = 3;

    private final ByteSource source;
    private final int version;

    public RdbInput(ByteSource source, int version) {
        this.source = source;
        this.version = version;
    }

    public static RdbInput of(Bytes bytes, int version) {
        return of(bytes, version, MemoryBudget.UNLIMITED);
    }

    public static RdbInput of(Bytes bytes, int version, MemoryBudget budget) {
        ByteBuffer unread = bytes.asBuffer();
        InputStream in = new BulkInputStream() {
            @Override
            public int read(byte[] target, int offset, int length) {
                int count = Math.min(length, unread.remaining());
                unread.get(target, offset, count);
                return count == 0 && length > 0 ? -1 : count;
            }
        };
        return new RdbInput(new ByteSource(in, bytes.length(), budget), version);
    }

    public ByteSource source() {
        return source;
    }

    public int version() {
        return version;
    }

    public int readByte() throws IOException {
        return source.readByte();
    }

    public long readUnsignedInt() throws IOException {
        return source.readLittleEndian(Integer.BYTES);
    }

    public long readLong() throws IOException {
        return source.readLittleEndian(Long.BYTES);
    }

    public double readDouble() throws IOException {
        return Double.longBitsToDouble(readLong());
    }

    public double readTextDouble() throws IOException {
        int length = readByte();
        return switch (length) {
            case 253 -> Double.NaN;
            case 254 -> Double.POSITIVE_INFINITY;
            case 255 -> Double.NEGATIVE_INFINITY;
            default -> Doubles.parseSaturating(Bytes.wrap(source.readBytes(length)));
        };
    }

    /** An unsigned 64-bit number. */
    public long readLength() throws IOException {
        return lengthFrom(readByte());
    }

    public void skipLengths(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            readLength();
        }
    }

    /** The number of items that follow, each of at least one byte. */
    public long readCount() throws IOException {
        long count = readLength();
        if (count < 0 || count > source.remaining()) {
            throw new MalformedDataException("the data ends too soon for " + Long.toUnsignedString(count) + " items");
        }
        return count;
    }

    public Bytes readString() throws IOException {
        return Bytes.wrap(readArray());
    }

    /** A string, in an array that the caller may keep and change. */
    public byte[] readArray() throws IOException {
        int first = readByte();
        return switch (first) {
            case 0xC0 -> readIntegerString(1);
            case 0xC1 -> readIntegerString(2);
            case 0xC2 -> readIntegerString(4);
            case 0xC3 -> {
                int storedSize = stringSize(readLength());
                int plainSize = stringSize(readLength());
                yield Lzf.expand(source.readBytes(storedSize), plainSize, source.budget());
            }
            default -> source.readBytes(stringSize(lengthFrom(first)));
        };
    }

    /** A length, and then that many bytes as they are. */
    public byte[] readSizedBytes() throws IOException {
        return source.readBytes(stringSize(readLength()));
    }

    public void skipStrings(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            readArray();
        }
    }

    /** Passes over a string with no look inside, and returns its size, or for an integer the size that it is stored in. */
    public int passString() throws IOException {
        int first = readByte();
        int stored = first >= 0xC0 && first < 0xC3
                ? 1 << (first - 0xC0)
                : stringSize(first == 0xC3 ? readLength() : lengthFrom(first));
        int size = first == 0xC3 ? stringSize(readLength()) : stored;
        require(source.skip(stored) == stored, ByteSource.CUT_SHORT);
        return size;
    }

    /** Passes over some items of a fixed size. */
    public void skip(long count, int itemSize) throws IOException {
        require(count >= 0 && count <= source.remaining() / itemSize, ByteSource.CUT_SHORT);
        require(source.skip(count * itemSize) == count * itemSize, ByteSource.CUT_SHORT);
    }

    /** Reads a count, and takes a step that many times. */
    public void repeat(Step step) throws IOException {
        for (long left = readCount(); left > 0; left--) {
            step.take();
        }
    }

    /** Runs a step, and returns the raw bytes that it read. */
    public Bytes capture(Step step) throws IOException {
        source.startRecording();
        step.take();
        return source.stopRecording();
    }

    public Listpack readListpack() throws IOException {
        return withRoomToUnpack(Listpack.adopt(readArray()));
    }

    /** As {@link #readListpack()}, and tells how the entries at which servers differ were stored, if there are any. */
    public Listpack readListpack(Consumer<BackLength> onBoundaryEntry) throws IOException {
        byte[] stored = readArray();
        Listpack entries = Listpack.adopt(stored);
        if (entries.hasBoundaryEntry()) {
            onBoundaryEntry.accept(entries.byteSize() == stored.length ? BackLength.WIDE : BackLength.NARROW);
        }
        return withRoomToUnpack(entries);
    }

    public Listpack readZiplist() throws IOException {
        return ziplistOf(readArray());
    }

    /** Converts a ziplist that has been read already. */
    public Listpack ziplistOf(byte[] stored) {
        return withRoomToUnpack(LegacyContainers.fromZiplist(withRoomToConvert(stored)));
    }

    public Listpack readZipmap() throws IOException {
        return withRoomToUnpack(LegacyContainers.fromZipmap(withRoomToConvert(readArray())));
    }

    public IntSet readIntSet() throws IOException {
        IntSet members = IntSet.adopt(readArray());
        source.budget().reserve((long) UNPACKED_ENTRY_SIZE * members.size());
        return members;
    }

    private byte[] withRoomToConvert(byte[] container) {
        source.budget().reserve((long) CONVERSION_FACTOR * container.length);
        return container;
    }

    private Listpack withRoomToUnpack(Listpack entries) {
        source.budget().reserve(entries.byteSize() + (long) UNPACKED_ENTRY_SIZE * entries.size());
        return entries;
    }

    private byte[] readIntegerString(int width) throws IOException {
        return Bytes.of(LittleEndian.getSigned(source.readBytes(width), 0, width))
                .toSharedArray();
    }

    private long lengthFrom(int first) throws IOException {
        if (first < 0x80) {
            return first < 0x40 ? first : ((long) (first & 0x3F) << 8) | readByte();
        }
        if (first == 0x80 || (first < 0xC0 && version < FIRST_VERSION_WITH_64_BITS)) {
            return Long.reverseBytes(readUnsignedInt()) >>> 32;
        }
        require(first == 0x81, "a length has an unknown encoding");
        return Long.reverseBytes(readLong());
    }

    private static int stringSize(long length) {
        if (length < 0 || length > MAX_STRING_SIZE) {
            throw new MalformedDataException(
                    "a string claims " + Long.toUnsignedString(length) + " bytes, and the limit is 2 GB");
        }
        return (int) length;
    }
}
