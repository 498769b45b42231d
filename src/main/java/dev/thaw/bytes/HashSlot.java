package dev.thaw.bytes;

/** The slot of a Redis Cluster that a key belongs to. */
public final class HashSlot {
    public static final int COUNT = 16384;

    private HashSlot() {}

    /** Only the key's tag counts, if it has one: a non-empty text between its first opening brace and the next closing one. */
    public static int of(Bytes key) {
        int open = key.indexOf('{');
        int tagLength = open < 0 ? 0 : key.slice(open + 1).indexOf('}');
        return crc16(tagLength > 0 ? key.slice(open + 1, open + 1 + tagLength) : key) % COUNT;
    }

    // CRC-16/XMODEM. Its polynomial, x^16 + x^12 + x^5 + 1, has so few terms that shifts take a byte at a time.
    private static int crc16(Bytes bytes) {
        int crc = 0;
        for (int i = 0; i < bytes.length(); i++) {
            int top = (crc >> 8) ^ bytes.at(i);
            top ^= top >> 4;
            crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
        }
        return crc;
    }
}
