package dev.thaw.benchmark;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import java.util.HexFormat;
import java.util.Random;
import org.apache.commons.codec.digest.DigestUtils;

/** What a generator asks for. Keys are drawn at random from 100,000, unless they are a data set's; a value is 32 bytes. */
enum Workload {
    GET("GET"),
    SET("SET"),
    HSET("HSET"),
    LPUSH("LPUSH"),
    ZADD("ZADD"),
    GET_LARGE("GET of 16 KB"),
    RATE_LIMITER("Rate-limiter script"),
    /** For a server that holds {@link DataSet#STRINGS}. */
    GET_STRINGS("GET among 5 million"),
    /** For a server that holds {@link DataSet#STRINGS}. */
    HALF_WRITES("GET and SET among 5 million"),
    /** For a server that holds {@link DataSet#MIXED}. */
    GET_DOCUMENTS("GET of loaded documents"),
    /** Overwrites the documents of {@link DataSet#MIXED} and adds to its small collections. */
    MIXED_WRITES("Writes to the mixed data");

    static final String VALUE = "v".repeat(32);

    private static final String SCRIPT = "local used = redis.call('INCR', KEYS[1])"
            + " if used == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end"
            + " if used > tonumber(ARGV[1]) then return {0, redis.call('PTTL', KEYS[1])} end return {1, ARGV[1] - used}";
    private static final String SCRIPT_SHA = DigestUtils.sha1Hex(SCRIPT);

    private final String title;

    Workload(String title) {
        this.title = title;
    }

    /** SETs of that many keys, in order. */
    static Requests filling(int keys) {
        return new Requests(keys, i -> "SET " + DataSet.stringKey(i) + " " + VALUE);
    }

    /** Stores what the requests read. */
    void prepare(int port) {
        try (RespClient client = new RespClient(port)) {
            switch (this) {
                case GET, SET -> {
                    try (LoadGenerator generator = new LoadGenerator(port, 1, filling(DataSet.FEW_KEYS))) {
                        generator.send(100, DataSet.FEW_KEYS);
                    }
                }
                case GET_LARGE -> client.expect("SET large " + "x".repeat(16_384), "+OK");
                case RATE_LIMITER -> client.call("SCRIPT LOAD", Bytes.of(SCRIPT), "");
                default -> {}
            }
        }
    }

    Requests requests() {
        Random random = new Random(1);
        int count = switch (this) {
            case GET_STRINGS -> DataSet.MANY_KEYS;
            case MIXED_WRITES -> 3_000_000;
            case LPUSH, GET_LARGE, RATE_LIMITER -> 100_000;
            default -> 1_000_000;
        };
        return new Requests(count, i -> line(random));
    }

    private String line(Random random) {
        return switch (this) {
            case GET -> "GET " + key(random, DataSet.FEW_KEYS);
            case SET -> "SET " + key(random, DataSet.FEW_KEYS) + " " + VALUE;
            case HSET -> "HSET hash " + key(random, DataSet.FEW_KEYS) + " " + VALUE;
            case LPUSH -> "LPUSH list " + VALUE;
            case ZADD -> "ZADD ranking " + random.nextInt(DataSet.FEW_KEYS) + " " + key(random, DataSet.FEW_KEYS);
            case GET_LARGE -> "GET large";
            case RATE_LIMITER -> "EVALSHA " + SCRIPT_SHA + " 1 limit:" + random.nextInt(1000) + " 100 1000";
            case GET_STRINGS -> "GET " + key(random, DataSet.MANY_KEYS);
            case HALF_WRITES ->
                random.nextBoolean() ? GET_STRINGS.line(random) : "SET " + key(random, DataSet.MANY_KEYS) + " " + VALUE;
            case GET_DOCUMENTS -> "GET text:" + random.nextInt(SeededSnapshot.DOCUMENTS);
            case MIXED_WRITES -> mixedWrite(random);
        };
    }

    private static String mixedWrite(Random random) {
        String token = HexFormat.of().toHexDigits(random.nextLong());
        int small = random.nextInt(SeededSnapshot.SMALL_COLLECTIONS);
        return switch (random.nextInt(5)) {
            case 0 -> "SET text:" + random.nextInt(SeededSnapshot.DOCUMENTS) + " " + SeededSnapshot.document(random);
            case 1 ->
                "HSET profile:" + random.nextInt(SeededSnapshot.PROFILES) + " field" + random.nextInt(20) + " " + token;
            case 2 -> "SADD small-set:" + small + " " + token;
            case 3 -> "ZADD small-zset:" + small + " " + random.nextInt(1_000_000) + " " + token;
            default -> "RPUSH small-list:" + small + " " + token;
        };
    }

    private static String key(Random random, int keys) {
        return DataSet.stringKey(random.nextInt(keys));
    }

    @Override
    public String toString() {
        return title;
    }
}
