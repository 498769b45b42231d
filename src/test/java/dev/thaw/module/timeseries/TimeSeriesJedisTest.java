package dev.thaw.module.timeseries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.RedisProtocol;
import redis.clients.jedis.timeseries.AggregationType;
import redis.clients.jedis.timeseries.TSCreateParams;
import redis.clients.jedis.timeseries.TSElement;
import redis.clients.jedis.timeseries.TSMRangeParams;

@WithThaw
class TimeSeriesJedisTest {
    @ParameterizedTest
    @ValueSource(strings = {"RESP2", "RESP3"})
    void samplesAreAddedCompactedAndFound(RedisProtocol protocol, Thaw thaw) {
        try (RedisClient jedis = RedisClient.builder()
                .hostAndPort(thaw.host(), thaw.port())
                .clientConfig(
                        DefaultJedisClientConfig.builder().protocol(protocol).build())
                .build()) {
            jedis.flushAll();
            jedis.tsCreate("raw", TSCreateParams.createParams().retention(1000).label("room", "a"));
            jedis.tsCreate("mean");
            jedis.tsCreateRule("raw", "mean", AggregationType.AVG, 10);
            jedis.tsAdd("raw", 1, 0.25);
            jedis.tsAdd("raw", 2, 0.75);
            jedis.tsAdd("raw", 11, 3);

            assertThat(jedis.tsRange("mean", 0, 100)).containsExactly(new TSElement(0, 0.5));
            assertThat(jedis.tsGet("raw")).isEqualTo(new TSElement(11, 3));
            assertThat(jedis.tsInfo("raw").getRules()).containsOnlyKeys("mean");
            assertThat(jedis.tsMRange(
                            TSMRangeParams.multiRangeParams(0, 100).withLabels().filter("room=a")))
                    .hasEntrySatisfying("raw", found -> {
                        assertThat(found.getLabels()).containsEntry("room", "a");
                        assertThat(found.getValue()).hasSize(3);
                    });
        }
    }
}
