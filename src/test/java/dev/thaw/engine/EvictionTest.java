package dev.thaw.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.config.EvictionPolicy;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class EvictionTest {
    private static final String VALUE = "v".repeat(2000);

    private final TestEngine server = new TestEngine();
    private final Session client = server.connect();

    @ParameterizedTest
    @EnumSource(value = EvictionPolicy.class, names = "NOEVICTION", mode = EnumSource.Mode.EXCLUDE)
    void eachPolicyKeepsWithinTheLimitAndSparesWhatItShould(EvictionPolicy policy) {
        client.call("CONFIG SET maxmemory-samples 64 maxmemory-policy "
                + policy.name().replace('_', '-'));
        IntStream.range(0, 400).forEach(i -> client.call("SET cold" + i + " " + VALUE + " EX 1000"));
        IntStream.range(0, 100).forEach(i -> client.call("SET lasting" + i + " " + VALUE));
        server.advance(Duration.ofSeconds(10));
        IntStream.range(0, 100).forEach(i -> client.call("SET hot" + i + " " + VALUE + " EX 9000"));
        IntStream.range(0, 100).forEach(i -> client.call("GET hot" + i));
        long limit = usedMemory() - 400_000;
        client.call("CONFIG SET maxmemory " + limit);
        client.expect("SET more v", "+OK");

        assertThat(usedMemory()).isBetween(limit - 3000, limit);
        assertThat(client.info("evicted_keys"))
                .isEqualTo("" + (601 - client.call("DBSIZE").number()));
        if (!policy.name().endsWith("RANDOM")) {
            assertThat(client.call("KEYS hot*").items()).hasSize(100);
        }
        if (policy.isVolatile()) {
            assertThat(client.call("KEYS lasting*").items()).hasSize(100);
        }
    }

    @Test
    void evictionIsAnnouncedAndWithNothingToEvictWritesAreRefused() {
        Session listener = server.connect();
        listener.call("SUBSCRIBE __keyevent@0__:evicted");
        client.call("SET brief v EX 100");
        client.call("SET lasting v");
        client.call("CONFIG SET notify-keyspace-events Ee maxmemory-policy volatile-lru maxmemory 1");
        assertThat(client.call("SET k v").text()).startsWith("OOM");
        assertThat(listener.receive().get(2).text()).isEqualTo("brief");
        client.expect("GETDEL lasting", "\"v\"");
    }

    @Test
    void aCachingClientHearsOfAnEvictionBeforeTheReplyThatCausedIt() {
        client.call("HELLO 3");
        client.call("CLIENT TRACKING on");
        client.call("SET brief v EX 100");
        client.call("GET brief");
        client.call("CONFIG SET maxmemory-policy volatile-random maxmemory " + (usedMemory() + 100_000));
        client.call("SETBIT large 1600000 1");

        assertThat(client.call("GETBIT large 1600000").toString()).contains("invalidate", "brief");
        assertThat(client.receive().number()).isEqualTo(1);
    }

    @Test
    void aSnapshotsIdleTimesAndFrequenciesCount(@TempDir Path directory) {
        String file = RdbBytes.version(9)
                .raw(248)
                .lengths(500)
                .raw(249, 77)
                .stringKey("k", "v")
                .end()
                .writeTo(directory.resolve("dump.rdb"))
                .toString();
        new TestEngine("--dbfilename", file).connect().expect("OBJECT IDLETIME k", ":500");
        TestEngine counting = new TestEngine("--dbfilename", file, "--maxmemory-policy", "allkeys-lfu");
        counting.advance(Duration.ofMinutes(7));
        counting.connect().expect("OBJECT FREQ k", ":70");
    }

    @ParameterizedTest
    @MethodSource("dev.thaw.testing.RandomCommands#families")
    void theCountOfMemoryIsAlwaysTheSumOfItsKeys(String family) {
        long empty = usedMemory();
        RandomCommands commands = new RandomCommands(family, 1, false);
        for (int i = 0; i < 2000; i++) {
            commands.next().forEach(line -> client.call(line.replaceFirst("^~ ", "")));
        }
        client.call("RESET");
        for (int db = 0; db < 16; db++) {
            client.call("SELECT " + db);
            client.call("KEYS *").items().forEach(key -> client.call("DEL", key.content(), ""));
        }
        assertThat(usedMemory()).isEqualTo(empty);
    }

    private long usedMemory() {
        return Long.parseLong(client.info("used_memory"));
    }
}
