package dev.thaw.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A binary-safe string: a window on an array that nobody changes while the window is in use. Keys, values and
 * arguments are all of this type. Whoever keeps one for long calls {@link #compact()}, so as not to pin a larger array.
 */
public final class Bytes implements Comparable<Bytes> {
    public static final Bytes EMPTY = wrap(new byte[0]);

    private final byte[] array;
    private final int offset;
    private final int length;

    private Bytes(byte[] array, int offset, int length) {
        this.array = array;
        this.offset = offset;
        this.length = length;
    }

    public static Bytes wrap(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    public static Bytes wrap(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new Bytes(array, offset, length);
    }

    public static Bytes copyOf(byte[] array, int offset, int length) {
        return wrap(Arrays.copyOfRange(array, offset, offset + length));
    }

    /** The UTF-8 form of some text. */
    public static Bytes of(String text) {
        return wrap(text.getBytes(UTF_8));
    }

    /** The decimal form of a number. */
    public static Bytes of(long number) {
        byte[] digits = new byte[Integers.width(number)];
        Integers.write(number, digits, 0);
        return wrap(digits);
    }

    /** The inverse of {@link #latin1()}. */
    public static Bytes ofLatin1(String text) {
        return wrap(text.getBytes(ISO_8859_1));
    }

    public int length() {
        return length;
    }

    public boolean isEmpty() {
        return length == 0;
    }

    /** The byte at an index, from 0 to 255. */
    public int at(int index) {
        return array[offset + Objects.checkIndex(index, length)] & 0xFF;
    }

    /** The eight bytes at an index, little-endian. */
    public long longAt(int index) {
        return LittleEndian.getLong(array, offset + Objects.checkFromIndexSize(index, Long.BYTES, length));
    }

    public int indexOf(int value) {
        for (int i = 0; i < length; i++) {
            if (at(i) == value) {
                return i;
            }
        }
        return -1;
    }

    public Bytes slice(int from, int to) {
        Objects.checkFromToIndex(from, to, length);
        return new Bytes(array, offset + from, to - from);
    }

    public Bytes slice(int from) {
        return slice(from, length);
    }

    public Bytes concat(Bytes suffix) {
        byte[] joined = new byte[length + suffix.length];
        copyTo(joined, 0);
        suffix.copyTo(joined, length);
        return wrap(joined);
    }

    /** The same bytes in an array that holds nothing else. */
    public Bytes compact() {
        return isCompact() ? this : copyOf(array, offset, length);
    }

    /** The same bytes in an array that nobody else has. */
    public Bytes copy() {
        return copyOf(array, offset, length);
    }

    /** Whether the array holds nothing but these bytes. */
    public boolean isCompact() {
        return length == array.length;
    }

    /** An array of exactly these bytes. It may be shared, so it must not be changed. */
    public byte[] toSharedArray() {
        return compact().array;
    }

    public void copyTo(byte[] target, int position) {
        System.arraycopy(array, offset, target, position, length);
    }

    /** A read-only view, for taking several bytes at a time. */
    public ByteBuffer asBuffer() {
        return ByteBuffer.wrap(array, offset, length).slice().asReadOnlyBuffer();
    }

    public boolean contentEquals(byte[] other, int from, int count) {
        // A search of a listpack mostly meets entries that one byte tells apart, which spares the library's set-up.
        return count == length
                && (count == 0 || array[offset + count - 1] == other[from + count - 1])
                && Arrays.equals(array, offset, offset + length, other, from, from + count);
    }

    public boolean startsWith(Bytes prefix) {
        return prefix.length <= length && prefix.contentEquals(array, offset, prefix.length);
    }

    /** Compares with an ASCII word, ignoring case. */
    public boolean is(String word) {
        if (word.length() != length) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (toLowerCase(array[offset + i]) != toLowerCase(word.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    public Bytes toLowerCase() {
        byte[] lower = new byte[length];
        for (int i = 0; i < length; i++) {
            lower[i] = (byte) toLowerCase(array[offset + i]);
        }
        return wrap(lower);
    }

    private static int toLowerCase(int character) {
        return character >= 'A' && character <= 'Z' ? character | 0x20 : character;
    }

    /** A seeded hash of these bytes, for hash tables. Nobody can choose keys that collide without knowing the seed. */
    public int hash(long seed) {
        return (int) (fingerprint(seed) >>> 32);
    }

    /** The full 64-bit hash, for when it must stand in for the bytes. */
    public long fingerprint(long seed) {
        return SeededHash.of(array, offset, length, seed);
    }

    public boolean isUtf8() {
        for (int i = offset; i < offset + length; i++) {
            if (array[i] < 0) {
                return of(text()).equals(this);
            }
        }
        return true;
    }

    /** These bytes read as UTF-8. Lossy, so for names and paths only. */
    public String text() {
        return new String(array, offset, length, UTF_8);
    }

    /** One char for each byte. Lossless, so this is how a client's bytes get into the text of a reply. */
    public String latin1() {
        return new String(array, offset, length, ISO_8859_1);
    }

    @Override
    public int compareTo(Bytes other) {
        return Arrays.compareUnsigned(
                array, offset, offset + length, other.array, other.offset, other.offset + other.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes && contentEquals(bytes.array, bytes.offset, bytes.length);
    }

    @Override
    public int hashCode() {
        return hash(0);
    }

    /** Quoted, escaped and cut short: safe for a log or a terminal. */
    @Override
    public String toString() {
        int shown = Math.min(length, 200);
        return Words.quote(slice(0, shown)) + (shown < length ? "..." : "");
    }
}
