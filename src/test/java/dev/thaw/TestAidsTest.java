package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.testing.Eventually;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RespClient;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import redis.clients.jedis.Jedis;

/** What a test can do to an embedded server beyond starting it. */
class TestAidsTest {
    private final ManualClock clock = new ManualClock();

    @AutoClose
    private final Thaw thaw = Thaw.builder().clock(clock.time().clock()).start();

    @AutoClose
    private final RespClient client = new RespClient(thaw.port());

    @Test
    void aCallReturnsPlainValues() {
        assertThat(thaw.call("HSET", "user:1", "name", "Zoë", "visits", 3)).isEqualTo(2L);
        assertThat(thaw.call("HGETALL", "user:1")).isEqualTo(Map.of("name", "Zoë", "visits", "3"));
        assertThat(thaw.call("HMGET", "user:1", "name", "none")).isEqualTo(Arrays.asList("Zoë", null));
        assertThat(thaw.call("ZINCRBY", "scores", 1.5, "ada")).isEqualTo(1.5);
        assertThat(thaw.call("SADD", "tags", "red")).isEqualTo(1L);
        assertThat(thaw.call("SMEMBERS", "tags")).isEqualTo(Set.of("red"));
        assertThat(thaw.call("BF.ADD", "seen", "x")).isEqualTo(true);
        assertThat(thaw.call("GET", "none")).isNull();
        assertThat(thaw.call("INFO", "keyspace")).asString().startsWith("# Keyspace");
        assertThat(thaw.call("EVAL", "local n = 0 for i = 1, 1e6 do n = n + 1 end return n", 0))
                .isEqualTo(1_000_000L);
    }

    @Test
    void bytesThatAreNoTextStayBytes() {
        byte[] blob = new byte[3 << 20];
        new Random(1).nextBytes(blob);

        assertThat(thaw.call("SET", "blob", blob)).isEqualTo("OK");
        assertThat(thaw.call("GET", "blob")).isEqualTo(blob);
    }

    @Test
    void anErrorReplyIsThrownEvenFromInsideATransaction() {
        thaw.call("SET", "text", "x");
        assertThatThrownBy(() -> thaw.call("LPUSH", "text", "x"))
                .isInstanceOf(ThawException.class)
                .hasMessageStartingWith("WRONGTYPE");

        thaw.call("MULTI");
        thaw.call("INCR", "text");
        assertThatThrownBy(() -> thaw.call("EXEC")).hasMessage("ERR value is not an integer or out of range");
        assertThatThrownBy(() -> thaw.call("subscribe", "news")).hasMessageContaining("send it from a client");
    }

    @Test
    void aCallThatBlocksHoldsUpNoOther() {
        CompletableFuture<Object> popped = CompletableFuture.supplyAsync(() -> thaw.call("BLPOP", "jobs", 0));
        Eventually.holds(() -> assertThat(client.info("blocked_clients")).isEqualTo("1"));

        thaw.call("RPUSH", "jobs", "one");

        assertThat(popped.join()).isEqualTo(List.of("jobs", "one"));
    }

    @Test
    void aCallThatBlocksEndsWithTheServer() {
        CompletableFuture<Object> popped = CompletableFuture.supplyAsync(() -> thaw.call("BLPOP", "jobs", 0));
        Eventually.holds(() -> assertThat(client.info("blocked_clients")).isEqualTo("1"));

        thaw.close();

        assertThatThrownBy(popped::join).hasCauseInstanceOf(ThawException.class);
    }

    @Test
    void callsAreSparedFaultsAndForgetTheirDatabaseOnReset() {
        thaw.fail("SET", "ERR no");
        thaw.delay("SET", Duration.ofHours(1));
        thaw.call("SELECT", 1);
        thaw.call("SET", "k", "v");
        client.expect("EXISTS k", ":0");

        thaw.reset();
        thaw.call("SET", "k", "v");

        client.expect("EXISTS k", ":1");
    }

    @Test
    void resetGoesBackToTheDataAndTimeOfACheckpoint() {
        thaw.call("SET", "token", "abc", "EX", 60);
        thaw.call("FUNCTION", "LOAD", "#!lua name=lib\nredis.register_function('one', function() return 1 end)");
        thaw.advance(Duration.ofSeconds(10));
        thaw.checkpoint();

        for (int round = 0; round < 2; round++) {
            thaw.call("SET", "later", "x");
            thaw.call("FUNCTION", "FLUSH");
            clock.advance(Duration.ofHours(1));
            thaw.reset();

            client.expect("KEYS *", "[\"token\"]");
            client.expect("TTL token", ":50");
            client.expect("FCALL one 0", ":1");
        }
        thaw.forgetCheckpoint();
        thaw.reset();
        client.expect("DBSIZE", ":0");
    }

    @Test
    void whatClientsSentIsKeptWithoutPasswords() {
        client.call("set k v");
        client.call("AUTH secret");
        client.call("GET k");
        thaw.call("DEL", "k");

        assertThat(thaw.received())
                .containsExactly(List.of("SET", "k", "v"), List.of("AUTH", "(redacted)"), List.of("GET", "k"));
        assertThat(thaw.received("get")).containsExactly(List.of("GET", "k"));
        thaw.reset();
        assertThat(thaw.received()).isEmpty();
    }

    @Test
    void aRecordWithGapsIsRefused() {
        try (Jedis jedis = new Jedis(thaw.uri())) {
            for (long sent = 0; sent <= Runtime.getRuntime().maxMemory() / 64; sent += 1 << 20) {
                jedis.set(new byte[1], new byte[1 << 20]);
            }
        }
        assertThatThrownBy(thaw::received).hasMessageContaining("clearReceived()");

        thaw.clearReceived();
        client.call("PING");
        assertThat(thaw.received()).containsExactly(List.of("PING"));
    }

    @Test
    void aDelayedCommandTimesItsClientOutAndRunsLater() {
        thaw.delay("INCR", Duration.ofHours(1));
        try (Jedis impatient = new Jedis(thaw.host(), thaw.port(), 200)) {
            assertThatThrownBy(() -> impatient.incr("lost")).hasCauseInstanceOf(SocketTimeoutException.class);
        }
        client.send("INCR n");
        client.send("INCR n");
        Eventually.holds(() -> assertThat(thaw.received("INCR")).hasSize(3));
        assertThat(thaw.call("GET", "n")).isNull();

        thaw.advance(Duration.ofHours(1));
        assertThat(thaw.call("GET", "n")).isEqualTo("1");
        thaw.stopFailing();
        assertThat(thaw.call("GET", "n")).isEqualTo("2");
    }

    @Test
    void aFixturesTimeToLiveCountsFromEachLoad(@TempDir Path directory) throws IOException {
        Path fixture = Files.writeString(directory.resolve("f.jsonl"), """
                {"key": "seconds", "value": "x", "ttl": 90}
                {"key": "hours", "value": "x", "ttl": "2h"}
                {"key": "date", "value": "x", "expires_at": "2100-01-01"}
                {"key": "spaced", "value": "x", "expires_at": "2100-01-01 01:00:30"}
                {"key": "zoned", "value": "x", "expires_at": "2100-01-01 01:00+01:00"}
                """);
        try (Thaw seeded =
                Thaw.builder().snapshot(fixture).clock(clock.time().clock()).start()) {
            clock.advance(Duration.ofDays(1));
            seeded.reset();

            assertThat(seeded.call("TTL", "seconds")).isEqualTo(90L);
            assertThat(seeded.call("TTL", "hours")).isEqualTo(7200L);
            assertThat(Stream.of("date", "spaced", "zoned").map(key -> seeded.call("EXPIRETIME", key)))
                    .containsExactly(4102444800L, 4102448430L, 4102444800L);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"ttl\": 0 | is not a time to live",
                "\"ttl\": -5 | is not a time to live",
                "\"ttl\": \"1.5h\" | is not a time to live",
                "\"ttl\": 5, \"expires_at\": \"2100-01-01\" | has both",
                "\"expires_at\": \"2100-02-30\" | is not a time like",
                "\"expires_at\": \"01/02/2100\" | is not a time like",
                "\"expires_at\": \"01.02.2100\" | is not a time like"
            })
    void aDoubtfulExpiryIsRefusedByItsLine(String fields, String reason, @TempDir Path directory) throws IOException {
        Path fixture =
                Files.writeString(directory.resolve("f.jsonl"), "{\"key\": \"k\", \"value\": \"x\", " + fields + "}");

        assertThatThrownBy(Thaw.builder().snapshot(fixture)::start).hasMessageContainingAll("line 1", reason);
    }

    @Test
    void anErrorNamesTheBuilderAndNoFlag() {
        assertThatThrownBy(Thaw.builder().set("port", thaw.port())::start)
                .hasMessageEndingWith("choose another with Builder.set(\"port\", ...).");
        assertThatThrownBy(Thaw.builder().set("zzzzzzzzzz", 1)::start)
                .hasMessageEndingWith("docs/configuration.md lists them all.");
        assertThatThrownBy(Thaw.builder().user("ada", "on +nosuch")::start)
                .hasMessageContainingAll("user(\"ada\", ...)", "+nosuch");
    }
}
