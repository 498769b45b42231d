package dev.thaw.bytes;

/** The slot of a Redis Cluster that a key belongs to. */
public final class HashSlot {
    public static final int COUNT = 16384;

    private static final int STEP = 4;
    // At 256 * n + b: the checksum of the byte b followed by n zero bytes.
    private static final char[] TABLE = buildTable();

    private HashSlot() {}

    /** Only the key's tag counts, if it has one: a non-empty text between its first opening brace and the next closing one. */
    public static int of(Bytes key) {
        int open = key.indexOf('{');
        int tagLength = open < 0 ? 0 : key.slice(open + 1).indexOf('}');
        return crc16(tagLength > 0 ? key.slice(open + 1, open + 1 + tagLength) : key) % COUNT;
    }

    // CRC-16/XMODEM, four bytes at a time. A byte at a time was 3% of a pipelined GET.
    private static int crc16(Bytes bytes) {
        int crc = 0;
        int i = 0;
        for (; bytes.length() - i >= STEP; i += STEP) {
            crc = TABLE[3 * 256 + ((crc >> 8) ^ bytes.at(i))]
                    ^ TABLE[2 * 256 + ((crc & 0xFF) ^ bytes.at(i + 1))]
                    ^ TABLE[256 + bytes.at(i + 2)]
                    ^ TABLE[bytes.at(i + 3)];
        }
        for (; i < bytes.length(); i++) {
            crc = next(crc, bytes.at(i));
        }
        return crc;
    }

    // The polynomial, x^16 + x^12 + x^5 + 1, has so few terms that shifts take a whole byte.
    private static int next(int crc, int value) {
        int top = (crc >> 8) ^ value;
        top ^= top >> 4;
        return ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
    }

    private static char[] buildTable() {
        char[] table = new char[256 * STEP];
        for (int i = 0; i < table.length; i++) {
            table[i] = (char) (i < 256 ? next(0, i) : next(table[i - 256], 0));
        }
        return table;
    }
}
