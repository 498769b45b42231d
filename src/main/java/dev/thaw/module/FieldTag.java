package dev.thaw.module;

/** The marks before the fields of a module's value. */
final class FieldTag {
    static final int END = 0;
    static final int SIGNED = 1;
    static final int UNSIGNED = 2;
    static final int DOUBLE = 4;
    static final int STRING = 5;

    private FieldTag() {}
}
