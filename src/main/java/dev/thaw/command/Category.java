package dev.thaw.command;

/** The categories by which access control names commands, in the order that COMMAND lists. */
public enum Category {
    KEYSPACE,
    READ,
    WRITE,
    SET,
    SORTEDSET,
    LIST,
    HASH,
    STRING,
    BITMAP,
    HYPERLOGLOG,
    GEO,
    STREAM,
    PUBSUB,
    ADMIN,
    FAST,
    SLOW,
    BLOCKING,
    DANGEROUS,
    CONNECTION,
    TRANSACTION,
    SCRIPTING,
    ARRAY,
    JSON,
    BLOOM,
    CUCKOO,
    CMS,
    TOPK,
    TDIGEST,
    TIMESERIES
}
