package dev.thaw.tools;

/** A number of keys, and the bytes that they take in the file. */
final class KeyTotals {
    long keys;
    long bytes;

    void add(long moreKeys, long moreBytes) {
        keys += moreKeys;
        bytes += moreBytes;
    }
}
