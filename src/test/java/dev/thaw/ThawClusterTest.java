package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.junit.WithThaw;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.RespClient;
import io.lettuce.core.cluster.RedisClusterClient;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisCluster;

/** Three primaries with a replica each, as a user's tests would drive them. The timeout allows for a busy machine. */
@WithThaw(snapshot = "examples/shop.rdb", cluster = 3, replicas = 1, settings = "cluster-node-timeout=7500")
class ThawClusterTest {
    @Test
    void eachPrimaryHasItsShareOfTheSnapshotAndItsReplicaTheSame(ThawCluster redis) {
        assertThat(redis.call("GET", "shop:name")).isEqualTo("Frost & Fern");
        assertThat(keysIn(redis)).isEqualTo(18);
        assertThat(redis.primaries())
                .hasSize(3)
                .allSatisfy(primary -> assertThat(redis.replicasOf(primary))
                        .singleElement()
                        .returns(primary.call("DBSIZE"), replica -> replica.call("DBSIZE")));
    }

    @Test
    void aReplicaServesReadsOnlyAfterReadonly(ThawCluster redis) {
        Thaw primary = redis.primaryOf("shop:name");
        String moved = "-MOVED " + primary.call("CLUSTER", "KEYSLOT", "shop:name") + " 127.0.0.1:" + primary.port();
        try (RespClient replica =
                new RespClient(redis.replicasOf(primary).get(0).port())) {
            replica.expect("GET shop:name", moved);
            replica.expect("READONLY", "+OK");
            replica.expect("GET shop:name", "\"Frost & Fern\"");
            replica.expect("SET shop:name x", moved);
        }
    }

    @Test
    void aMessageReachesEveryNodeOnce(ThawCluster redis) {
        List<RespClient> listeners =
                redis.nodes().stream().map(node -> new RespClient(node.port())).toList();
        listeners.forEach(listener -> listener.call("SUBSCRIBE news"));
        String large = "x".repeat(1 << 20);

        redis.primaries().get(0).call("PUBLISH", "news", large);
        redis.primaries().get(0).call("PUBLISH", "news", "last");

        for (RespClient listener : listeners) {
            try (listener) {
                assertThat(listener.receive().get(2).text()).isEqualTo(large);
                assertThat(listener.receive().get(2).text()).isEqualTo("last");
                listener.expect("PING", "[\"pong\", \"\"]");
            }
        }
    }

    @Test
    void advanceAndResetReachEveryNode(ThawCluster redis) {
        List.of("a", "b", "c").forEach(key -> redis.call("SET", key, "x", "EX", 1000));
        redis.checkpoint();
        redis.advance(Duration.ofHours(1));
        assertThat(keysIn(redis)).isEqualTo(18);

        redis.moveSlots(0, 8000, redis.primaries().get(2));
        redis.reset();

        assertThat(keysIn(redis)).isEqualTo(21);
        assertThat(redis.replicasOf(redis.primaryOf("b")).get(0).call("KEYS", "b"))
                .isEqualTo(List.of("b"));
        redis.forgetCheckpoint();
        spreadSlots(redis);
    }

    @Test
    void aMoveTakesEveryKindOfValueAndTellsThoseWhoWait(ThawCluster redis) {
        Thaw source = redis.primaryOf("{m}");
        Thaw target = redis.primaries().stream()
                .filter(node -> node != source)
                .findFirst()
                .orElseThrow();
        int slot = HashSlot.of(Bytes.of("m"));
        source.call(
                "FUNCTION",
                "LOAD",
                "#!lua name=lib\nredis.register_function('size', function(k) return redis.call('HLEN', k[1]) end)");
        source.call("HSETEX", "{m}hash", "EX", 1000, "FIELDS", 1, "f", "v");
        source.call("SET", "{m}text", "x".repeat(3 << 20), "EX", 1000);
        source.call("JSON.SET", "{m}json", "$", "{\"a\":1}");
        source.call("XGROUP", "CREATE", "{m}stream", "g", "$", "MKSTREAM");
        Object digests = source.call(
                "EVAL",
                "return {redis.call('DUMP', KEYS[1]), redis.call('PEXPIRETIME', KEYS[2])}",
                2,
                "{m}stream",
                "{m}text");
        try (RespClient blocked = new RespClient(source.port());
                RespClient listener = new RespClient(source.port())) {
            blocked.send("BLPOP {m}list 0");
            listener.call("SSUBSCRIBE {m}news");
            Eventually.holds(
                    () -> assertThat(source.call("INFO", "clients")).asString().contains("blocked_clients:1"));

            redis.moveSlots(slot, slot, target);

            blocked.expectNext("-MOVED " + slot + " 127.0.0.1:" + target.port());
            listener.expectNext("[\"sunsubscribe\", \"{m}news\", :0]");
        }
        assertThat(keysIn(redis)).isEqualTo(22);
        assertThat(target.call(
                        "EVAL",
                        "return {redis.call('DUMP', KEYS[1]), redis.call('PEXPIRETIME', KEYS[2])}",
                        2,
                        "{m}stream",
                        "{m}text"))
                .usingRecursiveComparison()
                .isEqualTo(digests);
        assertThat(target.call("FCALL", "size", 1, "{m}hash")).isEqualTo(1L);
        assertThat(target.call("HTTL", "{m}hash", "FIELDS", 1, "f")).asString().matches("\\[\\d{3,4}]");
        assertThat(target.call("JSON.GET", "{m}json")).isEqualTo("{\"a\":1}");
        assertThat(redis.replicasOf(target).get(0).call("DBSIZE")).isEqualTo(target.call("DBSIZE"));
    }

    @Test
    void aTargetThatIsFullRefusesAMoveAndNothingIsLost(ThawCluster redis) {
        Thaw source = redis.primaryOf("shop:name");
        Thaw target = redis.primaries().stream()
                .filter(node -> node != source)
                .findFirst()
                .orElseThrow();
        target.call("CONFIG", "SET", "maxmemory", 1);

        assertThatThrownBy(() -> redis.moveSlots(0, 16383, target)).hasMessageContaining("OOM");

        target.call("CONFIG", "SET", "maxmemory", 0);
        assertThat(redis.primaryOf("shop:name")).isSameAs(source);
        assertThat(keysIn(redis)).isEqualTo(18);
    }

    @Test
    void aKilledPrimaryIsReplacedAndComesBackAsAReplica(ThawCluster redis) {
        Thaw primary = redis.primaryOf("k");
        Thaw replica = redis.replicasOf(primary).get(0);
        primary.call("SET", "k", "v");
        primary.call("WAIT", 1, 0);

        redis.kill(primary);
        assertThat(redis.primaryOf("k")).isSameAs(replica);
        Thaw restarted = redis.restart(primary);

        assertThat(redis.replicasOf(replica)).containsExactly(restarted);
        assertThat(restarted.call("KEYS", "k")).isEqualTo(List.of("k"));
    }

    @Test
    void aPrimaryThatIsCutOffStopsAndFollowsItsSuccessorAfterwards(ThawCluster redis) {
        Thaw primary = redis.primaryOf("k");

        redis.partition(primary);
        assertThatThrownBy(() -> primary.call("SET", "k", "stale")).hasMessage("CLUSTERDOWN The cluster is down");
        assertThatThrownBy(() -> primary.call("FLUSHALL")).hasMessage("CLUSTERDOWN The cluster is down");
        redis.call("SET", "k", "fresh");
        redis.heal();

        assertThat(redis.replicasOf(redis.primaryOf("k"))).containsExactly(primary);
        primary.call("READONLY");
        assertThat(primary.call("GET", "k")).isEqualTo("fresh");
    }

    @Test
    void bothHalvesOfAnEvenSplitStop(ThawCluster redis) {
        redis.partition(redis.nodes().subList(0, 3).toArray(Thaw[]::new));
        assertThat(redis.nodes())
                .allSatisfy(node ->
                        assertThat(node.call("CLUSTER", "INFO")).asString().contains("cluster_state:fail"));

        redis.heal();
        assertThat(redis.call("GET", "shop:name")).isEqualTo("Frost & Fern");
    }

    @Test
    @SuppressWarnings("deprecation") // JedisCluster is what most applications still use.
    void jedisAndLettuceRideOutAFailoverAndARebalance(ThawCluster redis) {
        try (RedisClusterClient lettuce = RedisClusterClient.create(redis.uri().toString());
                JedisCluster jedis =
                        new JedisCluster(HostAndPort.from(redis.addresses().get(0)))) {
            var commands = lettuce.connect().sync();
            AtomicBoolean isOver = new AtomicBoolean();
            CompletableFuture<Long> rounds = CompletableFuture.supplyAsync(() -> {
                long round = 0;
                for (; !isOver.get(); round++) {
                    jedis.incr("jedis:" + round % 64);
                    commands.incr("lettuce:" + round % 64);
                }
                return round;
            });

            redis.failover(redis.primaries().get(0));
            redis.moveSlots(0, 9000, redis.primaries().get(2));
            spreadSlots(redis);
            redis.failover(redis.primaries().get(1));
            isOver.set(true);

            long sent = rounds.join();
            for (String client : List.of("jedis:", "lettuce:")) {
                assertThat(IntStream.range(0, 64)
                                .mapToLong(key -> jedis.incrBy(client + key, 0))
                                .sum())
                        .isPositive()
                        .isEqualTo(sent);
            }
        }
    }

    private static void spreadSlots(ThawCluster redis) {
        redis.call("CLUSTER", "REBALANCE");
        Eventually.holds(() -> assertThat(redis.nodes())
                .allSatisfy(node -> assertThat(node.call("CLUSTER", "INFO"))
                        .asString()
                        .contains("cluster_moves:0", "cluster_size:3")));
    }

    private static long keysIn(ThawCluster redis) {
        return redis.primaries().stream()
                .mapToLong(node -> (Long) node.call("DBSIZE"))
                .sum();
    }
}
