package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Eventually;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.StreamEntryID;
import redis.clients.jedis.Transaction;
import redis.clients.jedis.csc.CacheConfig;
import redis.clients.jedis.params.XReadGroupParams;

@WithThaw
class JedisTest {
    @ParameterizedTest
    @ValueSource(strings = {"RESP2", "RESP3"})
    void pipelinesTransactionsStreamsAndMessages(RedisProtocol protocol, Thaw thaw) throws Exception {
        try (Jedis jedis = connect(thaw, protocol);
                Jedis other = connect(thaw, protocol)) {
            Pipeline pipeline = jedis.pipelined();
            IntStream.range(0, 50_000).forEach(i -> pipeline.setGet("k", "v".repeat(200) + i));
            assertThat(pipeline.syncAndReturnAll())
                    .hasSize(50_000)
                    .last()
                    .asString()
                    .endsWith("49998");

            jedis.watch("k");
            other.del("k");
            Transaction transaction = jedis.multi();
            transaction.incr("n");
            assertThat(transaction.exec()).isNull();

            jedis.xgroupCreate("events", "g", new StreamEntryID(), true);
            StreamEntryID id = jedis.xadd("events", StreamEntryID.NEW_ENTRY, Map.of("f", "v"));
            assertThat(jedis.xreadGroup(
                            "g",
                            "ann",
                            XReadGroupParams.xReadGroupParams(),
                            Map.of("events", StreamEntryID.XREADGROUP_UNDELIVERED_ENTRY)))
                    .hasSize(1);
            assertThat(jedis.xinfoStreamFull("events").getGroups().get(0).getPelCount())
                    .isOne();
            assertThat(jedis.xack("events", "g", id)).isOne();

            List<String> heard = new ArrayList<>();
            jedis.subscribe(
                    new JedisPubSub() {
                        @Override
                        public void onSubscribe(String channel, int count) {
                            other.publish(channel, "hello");
                        }

                        @Override
                        public void onMessage(String channel, String message) {
                            heard.add(message);
                            unsubscribe();
                        }
                    },
                    "news");
            assertThat(heard).containsExactly("hello");
        }
    }

    @Test
    void itsCacheIsToldOfChanges(Thaw thaw) {
        try (RedisClient cached = RedisClient.builder()
                        .hostAndPort(thaw.host(), thaw.port())
                        .clientConfig(DefaultJedisClientConfig.builder().resp3().build())
                        .cacheConfig(CacheConfig.builder().build())
                        .build();
                Jedis other = new Jedis(thaw.uri())) {
            other.set("k", "old");
            assertThat(List.of(cached.get("k"), cached.get("k"))).containsOnly("old");
            assertThat(cached.getCache().getStats().getHitCount()).isOne();
            other.set("k", "new");
            Eventually.holds(() -> assertThat(cached.get("k")).isEqualTo("new"));
        }
    }

    private static Jedis connect(Thaw thaw, RedisProtocol protocol) {
        return new Jedis(
                thaw.host(),
                thaw.port(),
                DefaultJedisClientConfig.builder()
                        .protocol(protocol)
                        .socketTimeoutMillis(30_000)
                        .build());
    }
}
