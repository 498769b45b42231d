package dev.thaw.rdb.dialect;

/**
 * The ids of value types in RDB data. Redis's have the names of its {@code RDB_TYPE_} constants, and a fork's own start
 * with the fork's name. They are plain numbers and no enum, because forks reuse them: only the {@link Header} says which
 * type an id stands for.
 */
public final class RdbType {
    // Shared by Redis and its forks.
    public static final int STRING = 0;
    public static final int LIST = 1;
    public static final int SET = 2;
    public static final int ZSET = 3;
    public static final int HASH = 4;
    public static final int ZSET_2 = 5;
    public static final int MODULE_PRE_GA = 6;
    public static final int MODULE_2 = 7;
    public static final int HASH_ZIPMAP = 9;
    public static final int LIST_ZIPLIST = 10;
    public static final int SET_INTSET = 11;
    public static final int ZSET_ZIPLIST = 12;
    public static final int HASH_ZIPLIST = 13;
    public static final int LIST_QUICKLIST = 14;
    public static final int STREAM_LISTPACKS = 15;
    public static final int HASH_LISTPACK = 16;
    public static final int ZSET_LISTPACK = 17;
    public static final int LIST_QUICKLIST_2 = 18;
    public static final int STREAM_LISTPACKS_2 = 19;
    public static final int SET_LISTPACK = 20;
    public static final int STREAM_LISTPACKS_3 = 21;

    // Redis, from 7.4. Before format version 16, the id of BITMAP stands for GCRA.
    public static final int HASH_METADATA_PRE_GA = 22;
    public static final int HASH_LISTPACK_EX_PRE_GA = 23;
    public static final int HASH_METADATA = 24;
    public static final int HASH_LISTPACK_EX = 25;
    public static final int STREAM_LISTPACKS_4 = 26;
    public static final int STREAM_LISTPACKS_5 = 27;
    public static final int ARRAY = 28;
    public static final int HASH_TMPL_LP = 29;
    public static final int HASH_TMPL_LP_REF = 30;
    public static final int HASH_TMPL_ARRAY = 31;
    public static final int HASH_TMPL_ARRAY_REF = 32;
    public static final int BITMAP = 33;
    public static final int SET_LISTPACK_EX = 34;
    public static final int SET_METADATA = 35;
    public static final int GCRA = 36;

    // Valkey, under its own header.
    public static final int VALKEY_HASH_WITH_EXPIRY = 22;
    public static final int VALKEY_PATH_HASH = 23;
    public static final int VALKEY_SET_WITH_EXPIRY = 24;

    // Dragonfly, under version 9. SBF is a scalable Bloom filter, and CMS a count-min sketch.
    public static final int DRAGONFLY_JSON_OLD = 20;
    public static final int DRAGONFLY_JSON = 30;
    public static final int DRAGONFLY_HASH_WITH_EXPIRY = 31;
    public static final int DRAGONFLY_SET_WITH_EXPIRY = 32;
    public static final int DRAGONFLY_SBF = 33;
    public static final int DRAGONFLY_SBF2 = 34;
    public static final int DRAGONFLY_CMS = 35;
    public static final int DRAGONFLY_TOPK = 36;
    public static final int DRAGONFLY_CUCKOO = 37;

    // KeyDB, under version 9.
    public static final int KEYDB_CRON = 64;

    private RdbType() {}
}
