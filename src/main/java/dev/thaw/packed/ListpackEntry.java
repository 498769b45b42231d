package dev.thaw.packed;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;

/**
 * The coding of one listpack entry: a head, any string bytes, and a back-length for walking right to left.
 *
 * <pre>
 * 0xxxxxxx           integer 0 to 127        F0 + u32        string
 * 10xxxxxx           string of up to 63      F1, F2, F3, F4  integer of 2, 3, 4, 8 bytes
 * 110xxxxx xxxxxxxx  13-bit signed integer   FF              end of the listpack
 * 1110xxxx xxxxxxxx  string of up to 4,095
 * </pre>
 */
final class ListpackEntry {
    static final int LONG_STRING = 0xF0;
    static final int WIDEST_INTEGER = 0xF4;
    static final int FIRST_BOUNDARY = 16_383;

    private static final byte[] SIZES_BY_TAG = sizesByTag();

    private ListpackEntry() {}

    /** The whole size of an entry that is an integer or a short string, which its first byte settles; 0 for any other. */
    static int sizeByTag(byte tag) {
        return SIZES_BY_TAG[tag & 0xFF];
    }

    private static byte[] sizesByTag() {
        byte[] sizes = new byte[256];
        for (int tag = 0; tag <= WIDEST_INTEGER; tag++) {
            sizes[tag] = (byte) (isInteger(tag) ? headSize(tag) + 1 : tag < 0xC0 ? (tag & 0x3F) + 2 : 0);
        }
        return sizes;
    }

    static boolean isInteger(int tag) {
        return tag < 0x80 || (tag & 0xE0) == 0xC0 || tag > LONG_STRING;
    }

    /** The size of the head of an entry that starts with this byte. An integer's head includes its value. */
    static int headSize(int tag) {
        if (tag < 0xC0) {
            return 1;
        }
        if (tag < LONG_STRING) {
            return 2;
        }
        return switch (tag) {
            case 0xF1 -> 3;
            case 0xF2 -> 4;
            case WIDEST_INTEGER -> 9;
            default -> 5;
        };
    }

    static int stringLength(byte[] data, int at) {
        int tag = data[at] & 0xFF;
        if (isInteger(tag)) {
            return 0;
        }
        if (tag < 0xC0) {
            return tag & 0x3F;
        }
        return tag < LONG_STRING ? ((tag & 0x0F) << 8) | (data[at + 1] & 0xFF) : LittleEndian.getInt(data, at + 1);
    }

    static long integer(byte[] data, int at) {
        int tag = data[at] & 0xFF;
        if (tag < 0x80) {
            return tag;
        }
        if (tag < LONG_STRING) {
            int unsigned = ((tag & 0x1F) << 8) | (data[at + 1] & 0xFF);
            return unsigned < 4096 ? unsigned : unsigned - 8192L;
        }
        return LittleEndian.getSigned(data, at + 1, headSize(tag) - 1);
    }

    static Bytes view(byte[] data, int at) {
        int tag = data[at] & 0xFF;
        return isInteger(tag)
                ? Bytes.of(integer(data, at))
                : Bytes.wrap(data, at + headSize(tag), stringLength(data, at));
    }

    /** The size of head and string, which is what the back-length records. */
    static int bodySize(byte[] data, int at) {
        return headSize(data[at] & 0xFF) + stringLength(data, at);
    }

    static int withBackLength(int bodySize) {
        return bodySize + backLengthSize(bodySize);
    }

    // How many bytes a back-length takes. As in Redis, every limit but the first is one short of what its width could
    // hold.
    static int backLengthSize(int bodySize) {
        if (bodySize <= 127) {
            return 1;
        }
        if (bodySize < FIRST_BOUNDARY) {
            return 2;
        }
        if (bodySize < 2_097_151) {
            return 3;
        }
        return bodySize < 268_435_455 ? 4 : 5;
    }

    /** One byte of a back-length, which has seven bits a byte, highest first, and the top bit set on all but the first. */
    static byte backLengthByte(int bodySize, int width, int index) {
        return (byte) (((bodySize >>> (7 * (width - 1 - index))) & 0x7F) | (index == 0 ? 0 : 0x80));
    }

    /** Whether servers disagree on the {@link BackLength} of an entry of this size. */
    static boolean isAtBoundary(int bodySize) {
        return backLengthByte(bodySize, backLengthSize(bodySize), 0) == 0;
    }

    static int startOfEntryBefore(byte[] data, int end) {
        int at = end;
        int bodySize = 0;
        int shift = 0;
        do {
            bodySize |= (data[--at] & 0x7F) << shift;
            shift += 7;
        } while (data[at] < 0);
        return at - bodySize;
    }

    static int sizeOf(long number) {
        return headSize(integerTag(number)) + 1;
    }

    static int sizeOf(Bytes string) {
        return withBackLength(headSize(stringTag(string.length())) + string.length());
    }

    static void write(byte[] data, int at, long number) {
        int tag = integerTag(number);
        int size = headSize(tag);
        data[at] = (byte) tag;
        LittleEndian.put(data, at + 1, size - 1, number);
        data[at + size] = (byte) size;
    }

    static void write(byte[] data, int at, Bytes string) {
        int tag = stringTag(string.length());
        int headSize = headSize(tag);
        data[at] = (byte) tag;
        LittleEndian.put(data, at + 1, headSize - 1, string.length());
        string.copyTo(data, at + headSize);
        int bodySize = headSize + string.length();
        int width = backLengthSize(bodySize);
        for (int i = 0; i < width; i++) {
            data[at + bodySize + i] = backLengthByte(bodySize, width, i);
        }
    }

    private static int stringTag(int length) {
        if (length < 64) {
            return 0x80 | length;
        }
        return length < 4096 ? 0xE0 | (length >> 8) : LONG_STRING;
    }

    private static int integerTag(long number) {
        if (number >= 0 && number <= 127) {
            return (int) number;
        }
        int bits = 65 - Long.numberOfLeadingZeros(number < 0 ? ~number : number);
        if (bits <= 13) {
            return 0xC0 | (int) ((number >> 8) & 0x1F);
        }
        return bits <= 32 ? 0xF1 + (bits - 9) / 8 : WIDEST_INTEGER;
    }
}
