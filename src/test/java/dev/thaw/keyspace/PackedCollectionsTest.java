package dev.thaw.keyspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.Thaw;
import dev.thaw.testing.ManualClock;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small collections from a snapshot lie in their keys' cells. */
class PackedCollectionsTest {
    @TempDir
    private Path directory;

    private final ManualClock clock = new ManualClock();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hash | HGETALL k         | ["a", "1", "b", "2"] | HDEL k a   | ["b", "2"]
            zset | ZRANGE k 0 -1     | ["a", "b"]           | ZREM k a   | ["b"]
            set  | SMEMBERS k        | ["a", "1", "b", "2"] | SREM k a 1 | ["b", "2"]
            list | LRANGE k 0 -1     | ["a", "1", "b", "2"] | LPOP k 3   | ["2"]
            """)
    void theyTakeDeadlinesAndChangesAsAnyOther(String type, String read, String before, String write, String after) {
        // The names' lengths cover cells with and without spare room for a deadline.
        List<String> keys = List.of("k", "kk", "kkk", "kkkk");
        RdbBytes file = RdbBytes.version(11).stringKey("first", "v");
        keys.forEach(key -> add(file, type, key));

        serve(
                file,
                client -> keys.forEach(key -> {
                    long loaded = client.call("MEMORY USAGE " + key).number();
                    client.expect("TYPE " + key, "+" + type);
                    client.expect("EXPIRE " + key + " 9", ":1");
                    client.expect(read.replace(" k", " " + key), before);
                    assertThat(client.call("MEMORY USAGE " + key).number()).isBetween(loaded, loaded + 4);

                    client.call("COPY " + key + " copy REPLACE");
                    client.call(write.replace(" k", " " + key));
                    client.expect(read.replace(" k", " " + key), after);
                    client.expect(read.replace(" k", " copy"), before);
                    client.expect("TTL " + key, ":9");
                    assertThat(client.call("MEMORY USAGE " + key).number()).isGreaterThan(loaded + 4);
                }));
    }

    @Test
    void damageInOneIsReportedWithItsKey() {
        RdbBytes file = RdbBytes.version(11)
                .stringKey("first", "v")
                .key(16, "bad")
                .listpack("f", 1, "f", 2)
                .stringKey("last", "v");

        assertThatThrownBy(() -> serve(file, client -> {})).hasMessageContaining("in key \"bad\"");
    }

    @Test
    void anExpiryOfMinusOneIsNoneAndAnEarlierOneHasPassed() {
        RdbBytes file = RdbBytes.version(11).stringKey("first", "v");
        add(file.expiresAt(Instant.ofEpochMilli(-1)), "hash", "lasting");
        add(file.expiresAt(Instant.ofEpochMilli(-2)), "hash", "gone");

        serve(file.stringKey("last", "v"), client -> {
            client.expect("TTL lasting", ":-1");
            client.expect("TTL gone", ":-2");
        });
    }

    private static void add(RdbBytes file, String type, String key) {
        switch (type) {
            case "hash" -> file.key(16, key);
            case "zset" -> file.key(17, key);
            case "set" -> file.key(20, key);
            default -> file.key(18, key).lengths(1, 2);
        }
        file.listpack("a", 1, "b", 2);
    }

    private void serve(RdbBytes file, Consumer<RespClient> use) {
        try (Thaw server = Thaw.builder()
                        .snapshot(file.end().writeTo(directory.resolve("dump.rdb")))
                        .clock(clock)
                        .start();
                RespClient client = new RespClient(server.port())) {
            use.accept(client);
        }
    }
}
