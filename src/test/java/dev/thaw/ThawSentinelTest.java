package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Eventually;
import io.lettuce.core.ReadFrom;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.masterreplica.MasterReplica;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisSentinelPool;

@SuppressWarnings("deprecation") // JedisSentinelPool is what most applications still use.
class ThawSentinelTest {
    @AutoClose
    private final ThawSentinel redis = Thaw.builder()
            .snapshot(Path.of("examples/shop.rdb"))
            .set("requirepass", "secret")
            .startWithSentinel(2);

    @Test
    void jedisFollowsEachFailover() {
        try (JedisSentinelPool pool = new JedisSentinelPool(redis.masterName(), Set.of(redis.address()), "secret")) {
            for (long round = 1; round <= 3; round++) {
                Thaw old = redis.primary();
                try (Jedis jedis = pool.getResource()) {
                    assertThat(jedis.incr("n")).isEqualTo(round);
                }

                redis.failover();

                assertThat(redis.replicas()).hasSize(2).endsWith(old);
                Eventually.holds(() -> assertThat(pool.getCurrentHostMaster().getPort())
                        .isEqualTo(redis.primary().port()));
            }
        }
        assertThat(redis.replicas())
                .allSatisfy(replica -> assertThat(replica.call("GET", "n")).isEqualTo("3"));
    }

    @Test
    void lettuceFollowsAFailoverOnTheSameConnection() {
        try (RedisClient lettuce = RedisClient.create()) {
            RedisURI uri = RedisURI.create(redis.uri());
            var plain = lettuce.connect(uri).sync();
            var routed = MasterReplica.connect(lettuce, StringCodec.UTF8, uri);
            routed.setReadFrom(ReadFrom.REPLICA);
            assertThat(routed.sync().get("shop:name")).isEqualTo("Frost & Fern");
            assertThat(redis.primary().received("GET")).isEmpty();

            redis.failover();

            Eventually.holds(() -> plain.set("plain", "x"));
            Eventually.holds(() -> routed.sync().set("routed", "x"));
            assertThat(redis.primary().call("EXISTS", "plain", "routed")).isEqualTo(2L);
        }
    }

    @Test
    void aClosedPrimaryIsReplaced() {
        redis.primary().close();

        redis.failover();

        redis.primary().call("SET", "k", "v");
        assertThat(redis.primary().call("WAIT", 1, 0)).isEqualTo(1L);
    }

    @Test
    void resetBringsEveryServerBackToTheCheckpoint() {
        redis.primary().call("SET", "kept", "x", "EX", 1000);
        redis.checkpoint();
        redis.failover();
        redis.primary().call("SET", "later", "x");
        redis.advance(Duration.ofHours(1));

        redis.reset();

        assertThat(redis.primary().call("EXISTS", "kept", "later", "shop:name")).isEqualTo(2L);
        assertThat(redis.replicas())
                .allSatisfy(replica -> assertThat(replica.call("EXISTS", "kept", "later", "shop:name"))
                        .isEqualTo(2L));
    }
}
