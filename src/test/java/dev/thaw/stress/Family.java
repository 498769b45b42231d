package dev.thaw.stress;

import java.util.List;
import java.util.function.IntFunction;

/** A kind of heavy data: how to measure it, add to it and ask for all of it. */
enum Family {
    STRING(1, "STRLEN", "APPEND main"),
    LIST(2, "LLEN", "RPUSH main"),
    SET(3, "SCARD", "SADD main"),
    HASH(4, "HLEN", "HSET main"),
    ZSET(5, "ZCARD", "ZADD main"),
    STREAM(6, "XLEN", "XADD main * field"),
    /** A list that fills whatever room the others leave, so that they work near the limit on a slow machine too. */
    BALLAST(7, "LLEN", "RPUSH main"),
    /** Many top-level keys in place of one large one. */
    KEYS(8, "DBSIZE", "MSET");

    private final int database;
    private final String sizeCommand;
    private final String addCommand;

    Family(int database, String sizeCommand, String addCommand) {
        this.database = database;
        this.sizeCommand = sizeCommand;
        this.addCommand = addCommand;
    }

    int database() {
        return database;
    }

    String sizeCommand() {
        return sizeCommand;
    }

    /** For a stream, the count must be 1. */
    Request add(int count, IntFunction<String> element) {
        Request head = Request.of(addCommand);
        return switch (this) {
            case HASH, ZSET, KEYS ->
                head.and(2 * count, i -> i % 2 == 0 ? id(element.apply(i / 2)) : element.apply(i / 2));
            default -> head.and(count, element);
        };
    }

    /** The number that an element begins with, which serves as its field, key or score. */
    static String id(String element) {
        return element.substring(0, 10);
    }

    /** Requests that change no size, and whose replies or effects grow with the data. */
    List<String> outsizedReads() {
        return switch (this) {
            case STRING ->
                List.of(
                        "GET main",
                        "GETRANGE main 1 -2",
                        "MGET main copy main",
                        "BITCOUNT main",
                        "GETEX main EX 90000");
            case LIST, BALLAST ->
                List.of(
                        "LRANGE main 0 -1",
                        "SORT main ALPHA",
                        "SORT main BY nosort GET # GET #",
                        "LPOS main x COUNT 0",
                        "LMOVE main main LEFT RIGHT");
            case SET ->
                List.of(
                        "SMEMBERS main",
                        "SUNION main copy",
                        "SINTER main main",
                        "SDIFF main copy",
                        "SINTERCARD 2 main copy",
                        "SRANDMEMBER main 300000",
                        "SRANDMEMBER main -1000000",
                        "SSCAN main 0 COUNT 10000000",
                        "SORT main ALPHA DESC");
            case HASH ->
                List.of(
                        "HGETALL main",
                        "HKEYS main",
                        "HVALS main",
                        "HRANDFIELD main 300000 WITHVALUES",
                        "HRANDFIELD main -1000000 WITHVALUES",
                        "HSCAN main 0 COUNT 10000000");
            case ZSET ->
                List.of(
                        "ZRANGE main 0 -1 WITHSCORES",
                        "ZREVRANGEBYSCORE main +inf -inf",
                        "ZUNION 2 main copy WITHSCORES",
                        "ZINTER 2 main main",
                        "ZDIFF 2 main copy",
                        "ZRANDMEMBER main -1000000 WITHSCORES",
                        "ZSCAN main 0 COUNT 10000000",
                        "GEOSEARCH main FROMLONLAT -179 -85 BYRADIUS 20000 km ASC WITHCOORD WITHDIST");
            case STREAM ->
                List.of("XRANGE main - +", "XREVRANGE main + -", "XREAD STREAMS main copy 0 0", "XRANGE copy - +");
            case KEYS -> List.of("KEYS *", "SCAN 0 COUNT 10000000");
        };
    }
}
