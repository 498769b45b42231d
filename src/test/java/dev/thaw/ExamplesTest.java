package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.thaw.junit.WithThaw;
import io.lettuce.core.RedisClient;
import io.lettuce.core.cluster.RedisClusterClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.params.SetParams;

/** The Java in the manual. */
class ExamplesTest {
    @Nested
    @WithThaw(snapshot = "fixtures/shop.jsonl")
    class ShopTest {
        @Test
        void knowsItsName(Thaw redis) {
            assertEquals("Frost & Fern", new Jedis(redis.uri()).get("shop:name"));
        }
    }

    @Nested
    @WithThaw(snapshot = "fixtures/shop.jsonl", cluster = 3, replicas = 1)
    class ShopClusterTest {
        @Test
        void survivesItsPrimary(ThawCluster redis) {
            redis.kill(redis.primaryOf("shop:name"));

            try (RedisClusterClient lettuce =
                    RedisClusterClient.create(redis.uri().toString())) {
                assertEquals("Frost & Fern", lettuce.connect().sync().get("shop:name"));
            }
        }
    }

    @Test
    void withABuilder() {
        try (Thaw redis = Thaw.builder()
                        .snapshot(Path.of("examples/shop.rdb"))
                        .set("databases", 4)
                        .start();
                Jedis client = new Jedis(redis.host(), redis.port())) {
            client.set("token", "abc", SetParams.setParams().ex(60));
            redis.advance(Duration.ofMinutes(2));
            assertNull(client.get("token"));

            redis.failNext(1, "GET", "LOADING try again");
            assertThrows(JedisDataException.class, () -> client.get("shop:name"));
            assertEquals("Frost & Fern", client.get("shop:name"));
        }
    }

    @Test
    @WithThaw
    void withNoClient(Thaw redis) {
        try (Jedis client = new Jedis(redis.uri())) {
            redis.call("HSET", "user:1", "name", "Ada");
            redis.checkpoint();

            client.hset("user:1", "name", "Grace");
            assertEquals(List.of(List.of("HSET", "user:1", "name", "Grace")), redis.received("HSET"));

            redis.reset();
            assertEquals(Map.of("name", "Ada"), redis.call("HGETALL", "user:1"));
        }
    }

    @Test
    void withASentinel() {
        try (ThawSentinel redis = Thaw.builder().startWithSentinel(2);
                RedisClient lettuce = RedisClient.create(redis.uri().toString())) {
            lettuce.connect().sync().set("visits", "1");

            redis.failover();

            assertEquals("1", redis.primary().call("GET", "visits"));
        }
    }

    @Test
    void withNoServer() {
        Map<String, String> types = new TreeMap<>();
        try (SnapshotReader keys = SnapshotReader.open(Path.of("examples/shop.rdb"))) {
            keys.forEachRemaining(entry -> types.put(entry.key(), entry.type()));
        }
        assertEquals("stream", types.get("orders"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/embedding.md"})
    void theManualShowsOnlyWhatIsRunHere(String page) throws IOException {
        String source = Files.readString(Path.of("src/test/java/dev/thaw/ExamplesTest.java"))
                .replaceAll("\\s", "");
        assertThat(Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                        .matcher(Files.readString(Path.of(page)))
                        .results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(source).contains(block.group(1).replaceAll("\\s", "")));
    }
}
