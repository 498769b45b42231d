package dev.thaw.family.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands whose reply, result or effect grows with the data, on a heap that has room for them and on one that has not. */
class OutsizedCommandsTest {
    private static final long HEAP = 12 << 20;
    private static final long ROOM_FOR_DATA = 192 << 10;
    private static final int COUNT = 6000;
    private static final String PADDING = "x".repeat(300);

    /** What the key {@code k} holds: about 2 MB in each case. */
    enum Data {
        STRING,
        LIST,
        LIST_OF_ONE,
        SET,
        HASH,
        ZSET,
        STREAM,
        PENDING,
        KEYS
    }

    @TempDir
    Path directory;

    private TestEngine server;
    private Session client;

    @BeforeEach
    void start() {
        server = TestEngine.withHeap(
                HEAP, "--dir=" + directory, "--appendonly=yes", "--appendfsync=no", "--auto-aof-rewrite-percentage=0");
        client = server.connect();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = """
            STRING      | GETDEL k
            STRING      | GETEX k EX 100
            STRING      | GETSET k v
            STRING      | SET k v GET
            STRING      | APPEND k v
            STRING      | SETRANGE other 2000000 v
            STRING      | SETBIT other 16000000 1
            STRING      | BITFIELD other SET u8 0 1 SET u8 16000000 1
            STRING      | BITOP NOT other k
            STRING      | COPY k other
            LIST        | LPOP k 5999
            LIST        | RPOP k 6000
            LIST        | LMPOP 2 nosuch k RIGHT COUNT 5999
            LIST        | BLMPOP 0 1 k LEFT COUNT 5999
            LIST        | SORT k ALPHA STORE other
            LIST_OF_ONE | LPOP k
            LIST_OF_ONE | BRPOP k 0
            LIST_OF_ONE | LMOVE k other LEFT RIGHT
            SET         | SPOP k 5999
            SET         | SUNIONSTORE other k nosuch
            SET         | SINTERSTORE other k k
            SET         | SDIFFSTORE other k nosuch
            HASH        | HEXPIRE k 100 FIELDS 2000 <fields>
            HASH        | COPY k other
            ZSET        | ZPOPMIN k 5999
            ZSET        | ZPOPMAX k 6000
            ZSET        | ZMPOP 1 k MAX COUNT 5999
            ZSET        | ZRANGESTORE other k 0 -1
            ZSET        | ZUNIONSTORE other 1 k
            ZSET        | ZINTERSTORE other 2 k k
            ZSET        | GEOSEARCHSTORE other k FROMLONLAT -179 -85 BYRADIUS 1000 km
            STREAM      | XREADGROUP GROUP g new STREAMS k >
            STREAM      | XREADGROUP GROUP g new NOACK STREAMS k >
            STREAM      | XREADGROUP GROUP g new STREAMS small k > >
            PENDING     | XREADGROUP GROUP g old STREAMS k 0
            PENDING     | XAUTOCLAIM k g new 0 - COUNT 6000
            PENDING     | XCLAIM k g new 0 <ids> LASTID 9999-0
            """)
    void aWriteChangesNothingWithoutRoomAndTakesFullEffectWithIt(Data data, String template) {
        String command = template.replace("<fields>", words(2000, i -> "f" + i))
                .replace("<ids>", words(COUNT, i -> (i + 1) + "-0"));
        store(data);
        List<JsonNode> before = Contents.of(client);
        fillHeap();
        String logged = log();

        assertThat(client.call(command).text()).startsWith("OOM ");
        assertThat(log().length()).isEqualTo(logged.length());
        run("DEL ballast");
        Contents.assertSame(Contents.of(client), before);

        run(command);
        assertThat(before.equals(Contents.of(client))).isFalse();
        assertThatTheLogHoldsTheData();
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = """
            LIST    | LRANGE k 0 -1                                | 6000
            LIST    | SORT k ALPHA                                 | 6000
            SET     | SMEMBERS k                                   | 6000
            SET     | SUNION k nosuch                              | 6000
            SET     | SRANDMEMBER k 5999                           | 5999
            SET     | SRANDMEMBER k -7000                          | 7000
            HASH    | HGETALL k                                    | 12000
            HASH    | HSCAN k 0 COUNT 10000                        | 2
            ZSET    | ZRANGE k 0 -1                                | 6000
            ZSET    | ZUNION 1 k                                   | 6000
            ZSET    | GEORADIUS k -179 -85 1000 km ASC             | 6000
            STREAM  | XRANGE k - +                                 | 6000
            STREAM  | XREVRANGE k + - COUNT 5900                   | 5900
            STREAM  | XREAD STREAMS k 0                            | 1
            PENDING | XINFO STREAM k FULL COUNT 0                  | 18
            KEYS    | KEYS key*                                    | 6000
            KEYS    | SCAN 0 COUNT 10000 MATCH key* TYPE string    | 2
            """)
    void aReadIsRefusedWithoutRoomAndAnsweredWithIt(Data data, String command, int items) {
        store(data);
        fillHeap();

        assertThat(client.call(command).text()).startsWith("OOM ");
        run("DEL ballast");
        assertThat(run(command).items()).hasSize(items);
    }

    @Test
    void theTableOfLcsMustFit() {
        run("MSET a " + "a".repeat(5000) + " b " + "b".repeat(5000));

        assertThat(client.call("LCS a b").text()).startsWith("OOM ");
    }

    @Test
    void aDumpMustFit() {
        byte[] noise = new byte[2 << 20];
        new Random(3).nextBytes(noise);
        client.send(List.of(Bytes.of("SET"), Bytes.of("k"), Bytes.wrap(noise)));
        client.expectNext("+OK");
        fillHeap();

        assertThat(client.call("DUMP k").text()).startsWith("OOM ");
    }

    @Test
    void aSmallPayloadThatUnpacksToTooMuchReplacesNothing() {
        store(Data.STRING);
        String payload = Words.quote(run("DUMP k").content());
        run("SET k small");
        fillHeap();

        assertThat(client.call("RESTORE k 0 " + payload + " REPLACE").text()).startsWith("OOM ");
        client.expect("GET k", "\"small\"");
    }

    @Test
    void aBlockedPopThatFindsNoRoomLeavesTheList() {
        Session waiter = server.connect();
        store(Data.LIST);
        fillHeap();
        waiter.send("BLMPOP 0 1 queue LEFT COUNT 6000");

        run("RENAME k queue");

        assertThat(waiter.receive().text()).startsWith("OOM ");
        client.expect("LLEN queue", ":6000");
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = """
            SET     | SPOP k 2500                                | SREM   | 3
            STREAM  | XREADGROUP GROUP g c COUNT 2500 STREAMS k > | XCLAIM | 3
            PENDING | XAUTOCLAIM k g c 0 - COUNT 1024             | XCLAIM | 1
            """)
    void effectsGoInBatchesOf1024(Data data, String command, String effect, int batches) {
        store(data);
        long before = timesLogged(effect);

        run(command);

        assertThat(timesLogged(effect) - before).isEqualTo(batches);
    }

    @Test
    void entriesWithDifferentDeliveryCountsKeepThemOnReplay() {
        store(Data.PENDING);
        run("XCLAIM k g old 0 2-0 3-0 5-0 RETRYCOUNT 7");
        run("XDEL k 4-0");

        run("XAUTOCLAIM k g new 0 - COUNT 10");
        run("XREADGROUP GROUP g new STREAMS k 0");

        assertThatTheLogHoldsTheData();
    }

    @Test
    void fieldsThatExpireTogetherAreDeletedInBatchesOf1024() {
        store(Data.HASH);
        run("HPEXPIRE k 1 FIELDS 2500 " + words(2500, i -> "f" + i));
        server.clock().advance(Duration.ofSeconds(1));

        client.expect("HLEN k", ":3500");
        assertThat(timesLogged("HDEL")).isEqualTo(3);
    }

    private void store(Data data) {
        switch (data) {
            case STRING -> run("SET k " + PADDING.repeat(COUNT));
            case LIST_OF_ONE -> run("RPUSH k " + PADDING.repeat(COUNT));
            case LIST -> repeat(i -> "RPUSH k " + i + PADDING);
            case SET -> repeat(i -> "SADD k " + i + PADDING);
            case HASH -> repeat(i -> "HSET k f" + i + " " + PADDING);
            case ZSET -> repeat(i -> "ZADD k " + i + " " + i + PADDING);
            case KEYS -> repeat(i -> "SET key" + i + PADDING + " v");
            case STREAM -> {
                repeat(i -> "XADD k " + (i + 1) + "-0 f " + PADDING);
                run("XADD small 1-0 f v");
                run("XGROUP CREATE k g 0");
                run("XGROUP CREATE small g 0");
            }
            case PENDING -> {
                store(Data.STREAM);
                run("XREADGROUP GROUP g old STREAMS k >");
            }
        }
    }

    private void fillHeap() {
        run("SETRANGE ballast " + (HEAP / 4 * 3 - ROOM_FOR_DATA - Long.parseLong(client.info("used_memory"))) + " x");
    }

    private void assertThatTheLogHoldsTheData() {
        List<JsonNode> held = Contents.of(client);
        stop();
        start();
        Contents.assertSame(Contents.of(client), held);
    }

    private void repeat(IntFunction<String> command) {
        IntStream.range(0, COUNT).mapToObj(command).forEach(this::run);
    }

    private Reply run(String command) {
        Reply reply = client.call(command);
        assertThat(reply.type()).withFailMessage(reply::text).isNotEqualTo('-');
        return reply;
    }

    private String log() {
        return Unchecked.get(
                () -> Files.readString(directory.resolve("appendonlydir/appendonly.aof.1.incr.aof"), ISO_8859_1));
    }

    private long timesLogged(String name) {
        return Pattern.compile("\r\n" + name + "\r\n").matcher(log()).results().count();
    }

    private static String words(int count, IntFunction<String> word) {
        return IntStream.range(0, count).mapToObj(word).collect(Collectors.joining(" "));
    }
}
