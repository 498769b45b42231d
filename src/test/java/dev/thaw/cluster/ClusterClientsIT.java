package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.testing.Certificates;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.NodeClients;
import dev.thaw.testing.Peer;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.Programs;
import io.lettuce.core.cluster.RedisClusterClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.redisson.Redisson;
import org.redisson.api.RedissonClient;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisCluster;

/** Real clients and tools against three processes, whose cluster ports speak TLS. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClusterClientsIT {
    @AutoClose
    private ThawNodes nodes;

    private Path directory;
    private String address;

    @BeforeAll
    void start(@TempDir Path temporary) {
        directory = temporary;
        nodes = new ThawNodes(directory, 3);
        nodes.start(tlsWith(Certificates.make(directory, "cluster", "rsa:2048")));
        address = nodes.get(0).toString();
    }

    @Test
    @SuppressWarnings("deprecation") // JedisCluster is what most applications still use.
    void jedisCluster() {
        try (JedisCluster jedis = new JedisCluster(HostAndPort.from(address))) {
            IntStream.range(0, 300).forEach(i -> jedis.set("jedis:" + i, "" + i));

            assertThat(jedis.keys("{jedis}*")).isEmpty();
            assertThat(jedis.eval("return redis.call('GET', KEYS[1])", 1, "jedis:299"))
                    .isEqualTo("299");
        }
    }

    @Test
    void lettuce() {
        try (RedisClusterClient client = RedisClusterClient.create("redis://" + address)) {
            var lettuce = client.connect().sync();
            lettuce.mset(IntStream.range(0, 300).boxed().collect(Collectors.toMap(i -> "lettuce:" + i, i -> "" + i)));

            assertThat(lettuce.del(IntStream.range(0, 400)
                            .mapToObj(i -> "lettuce:" + i)
                            .toArray(String[]::new)))
                    .isEqualTo(300);
        }
    }

    @Test
    void redisson() {
        org.redisson.config.Config config = new org.redisson.config.Config();
        config.useClusterServers()
                .addNodeAddress("redis://" + address)
                .setMasterConnectionMinimumIdleSize(2)
                .setSlaveConnectionMinimumIdleSize(2);
        RedissonClient redisson = Redisson.create(config);
        try {
            IntStream.range(0, 30).forEach(i -> redisson.getMap("redisson:" + i).put("n", i));
            redisson.getLock("lock").lock();

            assertThat(redisson.getMap("redisson:29").get("n")).isEqualTo(29);
            assertThat(redisson.getLock("lock").forceUnlock()).isTrue();
        } finally {
            redisson.shutdown();
        }
    }

    @Test
    void ioredis() throws IOException {
        assertThat(NodeClients.run("cluster.js", nodes.get(0).port())).endsWith("done\n");
    }

    @Test
    void redisPy() {
        assertThat(Programs.run(
                        Prerequisites.pythonWith("redis"),
                        NodeClients.SOURCES.resolve("cluster.py").toString(),
                        "" + nodes.get(0).port()))
                .isEqualTo("done\n");
    }

    @Test
    void redisCliFollowsRedirectionsChecksReshardsAndBacksUp() throws IOException {
        String cli = Peer.REDIS_88.program("cli");
        Path backup = Files.createDirectory(directory.resolve("backup"));
        assertThat(Programs.run(cli, "-c", "-p", "" + nodes.get(0).port(), "SET", "a", "1"))
                .contains("OK");

        Programs.run(
                cli,
                "--cluster",
                "reshard",
                address,
                "--cluster-from",
                nodes.get(1).id(),
                "--cluster-to",
                nodes.get(0).id(),
                "--cluster-slots",
                "3",
                "--cluster-yes");
        nodes.awaitHealthy();
        assertThat(nodes.ownerOf(5463)).isSameAs(nodes.get(0));
        assertThat(Programs.run(cli, "--cluster", "check", address))
                .contains("All nodes agree", "All 16384 slots covered");

        Programs.run(cli, "--cluster", "backup", address, backup.toString());
        try (Thaw restored = Thaw.builder().snapshot(backup).start()) {
            assertThat(restored.call("DBSIZE"))
                    .isEqualTo(nodes.all().stream()
                            .mapToLong(node -> node.call("DBSIZE").number())
                            .sum());
        }
    }

    @Test
    void redisBenchmark() {
        assertThat(Programs.run(
                        Peer.REDIS_88.program("benchmark"),
                        "--cluster",
                        "-p",
                        "" + nodes.get(0).port(),
                        "-t",
                        "set,get",
                        "-n",
                        "3000",
                        "-c",
                        "6",
                        "-q"))
                .contains("GET:", "requests per second")
                .doesNotContain("rror");
    }

    @Test
    void aSlowCommandDelaysNoHeartbeat() {
        String epoch = nodes.get(0).info("current_epoch");

        nodes.get(1)
                .call("DEBUG SLEEP "
                        + ThawNodes.NODE_TIMEOUT.multipliedBy(3).dividedBy(2).toMillis() / 1000.0);

        nodes.awaitHealthy();
        assertThat(nodes.get(0).info("current_epoch")).isEqualTo(epoch);
    }

    @Test
    void aNodeWithAnotherAuthoritysCertificateCannotJoinAndSaysForWhomItWaits() {
        List<String> flags = nodes.flags(tlsWith(Certificates.make(directory, "stranger", "rsa:2048")));
        try (ThawNode stranger = nodes.add()) {
            nodes.all().remove(stranger);
            stranger.start(flags);

            Eventually.holds(() -> assertThat(stranger.log()
                            .lines()
                            .filter(line ->
                                    line.contains("Waiting for " + nodes.get(0).seed())))
                    .hasSize(2));
            assertThat(nodes.get(0).info("known_nodes")).isEqualTo("3");
        }
    }

    private static String[] tlsWith(Certificates files) {
        return new String[] {
            "--tls-cluster",
            "yes",
            "--tls-cert-file",
            files.certificate(),
            "--tls-key-file",
            files.key(),
            "--tls-cluster-ca-cert-file",
            files.certificate(),
            "--enable-debug-command",
            "yes"
        };
    }
}
