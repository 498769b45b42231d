package dev.thaw.rdb.dialect;

/**
 * Which version of Redis's format brought each value type and opcode. Up to version 12 the numbers are from Redis's
 * {@code rdb.h} at its release tags; the later ones are from librdb's parser and from RedisShake.
 */
public final class RedisVersions {
    private static final int NONE = Integer.MAX_VALUE;

    private RedisVersions() {}

    /**
     * The first version that has a record, counting from {@link Header#BASELINE}. For an id that no release of Redis
     * writes, it is higher than any version.
     */
    public static int firstWith(int id) {
        return switch (id) {
            case RdbType.HASH_LISTPACK,
                    RdbType.ZSET_LISTPACK,
                    RdbType.LIST_QUICKLIST_2,
                    RdbType.STREAM_LISTPACKS_2,
                    Opcodes.FUNCTION_LIBRARY -> 10;
            case RdbType.SET_LISTPACK, RdbType.STREAM_LISTPACKS_3 -> 11;
            case RdbType.HASH_METADATA_PRE_GA,
                    RdbType.HASH_LISTPACK_EX_PRE_GA,
                    RdbType.HASH_METADATA,
                    RdbType.HASH_LISTPACK_EX,
                    Opcodes.SLOT_SIZE_HINT -> 12;
            case RdbType.STREAM_LISTPACKS_4, Opcodes.KEY_METADATA -> 13;
            case RdbType.STREAM_LISTPACKS_5, RdbType.ARRAY -> 14;
            case RdbType.HASH_TMPL_LP,
                    RdbType.HASH_TMPL_LP_REF,
                    RdbType.HASH_TMPL_ARRAY,
                    RdbType.HASH_TMPL_ARRAY_REF,
                    Opcodes.HASH_TEMPLATE -> 15;
            case RdbType.BITMAP -> 16;
            case RdbType.SET_LISTPACK_EX, RdbType.SET_METADATA, RdbType.GCRA, Opcodes.NO_EVICTION -> 17;
            default -> id <= RdbType.STREAM_LISTPACKS || id >= Opcodes.MODULE_AUX ? Header.BASELINE.version() : NONE;
        };
    }
}
