package dev.thaw.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Eventually;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.Range;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.StreamMessage;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.protocol.ProtocolVersion;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@WithThaw
class LettuceTest {
    @ParameterizedTest
    @EnumSource(ProtocolVersion.class)
    void pipelinesTransactionsStreamsMessagesAndReconnection(ProtocolVersion protocol, Thaw thaw) throws Exception {
        try (RedisClient client = RedisClient.create(thaw.uri().toString())) {
            client.setOptions(ClientOptions.builder().protocolVersion(protocol).build());
            StatefulRedisConnection<String, String> connection = client.connect();
            RedisCommands<String, String> redis = connection.sync();
            List<RedisFuture<Long>> replies = IntStream.range(0, 50_000)
                    .mapToObj(i -> connection.async().incr("n"))
                    .toList();
            assertThat(replies.get(49_999).get(30, TimeUnit.SECONDS)).isEqualTo(50_000);

            redis.multi();
            redis.zadd("ranks", 1.5, "m");
            redis.zscore("ranks", "m");
            assertThat(redis.exec()).containsExactly(1L, 1.5);

            String id = redis.xadd("events", Map.of("f", "v"));
            assertThat(redis.xrange("events", Range.unbounded()))
                    .containsExactly(new StreamMessage<>("events", id, Map.of("f", "v")));

            BlockingQueue<String> heard = new LinkedBlockingQueue<>();
            StatefulRedisPubSubConnection<String, String> listener = client.connectPubSub();
            listener.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String message) {
                    heard.add(message);
                }
            });
            listener.sync().subscribe("news");
            thaw.dropConnections();
            Eventually.holds(() -> assertThat(redis.publish("news", "hello")).isOne());
            assertThat(heard.poll(30, TimeUnit.SECONDS)).isEqualTo("hello");
        }
    }

    @Test
    void aCacheIsToldOfChanges(Thaw thaw) throws InterruptedException {
        try (RedisClient client = RedisClient.create(thaw.uri().toString())) {
            BlockingQueue<String> pushed = new LinkedBlockingQueue<>();
            StatefulRedisConnection<String, String> caching = client.connect();
            caching.addListener(message ->
                    pushed.add(message.getContent(StringCodec.UTF8::decodeKey).toString()));
            caching.sync().clientTracking(TrackingArgs.Builder.enabled());
            RedisCommands<String, String> other = client.connect().sync();
            other.set("k", "old");
            assertThat(caching.sync().get("k")).isEqualTo("old");
            other.set("k", "new");
            assertThat(pushed.poll(30, TimeUnit.SECONDS)).isEqualTo("[invalidate, [k]]");
        }
    }
}
