package dev.thaw.rdb.dialect;

/** The ids of the RDB records that are not keys. A fork's own opcodes are in its dialect. */
public final class Opcodes {
    public static final int END = 255;
    public static final int SELECT_DB = 254;
    public static final int EXPIRE_SECONDS = 253;
    public static final int EXPIRE_MILLIS = 252;
    public static final int SIZE_HINT = 251;
    public static final int AUX_FIELD = 250;
    public static final int FREQUENCY = 249;
    public static final int IDLE_SECONDS = 248;
    public static final int MODULE_AUX = 247;
    public static final int FUNCTION_LIBRARY = 245;
    public static final int SLOT_SIZE_HINT = 244;

    // Redis alone has these. The ones above mean the same in every dialect.
    public static final int EARLY_FUNCTION_LIBRARY = 246;
    public static final int KEY_METADATA = 243;
    public static final int HASH_TEMPLATE = 242;
    public static final int NO_EVICTION = 241;

    private Opcodes() {}
}
