package dev.thaw.packed;

/**
 * The two ways to end a listpack entry of exactly 16,383, 2,097,151 or 268,435,455 bytes. A server reads only one of
 * them, and crashes on the other. For any other size they are the same.
 */
public enum BackLength {
    /** With a leading zero byte, as {@code 00 ff ff}. This is the traditional form, and the one that Thaw holds. */
    WIDE,

    /** Without that byte, as {@code 7f ff}. */
    NARROW
}
