package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.Thaw;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Peer;
import dev.thaw.testing.Programs;
import dev.thaw.testing.RedisCluster;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Restoring into a cluster of processes, restarting it, and changing its roster. */
class ClusterIT {
    @TempDir
    private Path directory;

    @Test
    void theBackupOfARedisClusterOfThreeIsRestoredIntoTwoNodesAndIntoFive() throws IOException {
        Path backup = Files.createDirectory(directory.resolve("backup"));
        List<JsonNode> expected = new ArrayList<>();
        try (RedisCluster redis = new RedisCluster(Peer.REDIS_74, directory.resolve("redis"), 3)) {
            for (ServerProcess node : redis.nodes()) {
                try (RespClient client = node.connect()) {
                    List<String> writes = List.of(
                            "SET %d text PXAT 4102444800000",
                            "HSET h%d f v", "RPUSH l%d a b", "ZADD z%d 1.5 m", "SADD {tag}%d 1 2", "XADD x%d 1-1 f v");
                    IntStream.range(0, 600)
                            .forEach(i ->
                                    client.call(writes.get(i % writes.size()).formatted(i)));
                    expected.addAll(Contents.of(client));
                }
            }
            Programs.run(
                    Peer.REDIS_74.program("cli"),
                    "--cluster",
                    "backup",
                    "127.0.0.1:" + redis.nodes().get(0).port(),
                    backup.toString());
        }
        assertThat(expected).hasSize(600);

        try (ThawNodes two = new ThawNodes(directory.resolve("two"), 2)) {
            assertThat(two.start("--restore", backup.toString(), "--in-place", "yes")
                            .contents())
                    .containsExactlyInAnyOrderElementsOf(expected);
        }
        try (ThawNodes five = new ThawNodes(directory.resolve("five"), 5)) {
            assertThat(five.start("--restore", backup.toString()).contents())
                    .containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @Test
    void threeNodesServeASnapshotThatFitsTheHeapOfNoneAndKeepItThroughKill9() throws IOException {
        Path snapshot = directory.resolve("large.rdb");
        try (Thaw writer = Thaw.builder().start()) {
            writer.call("EVAL", "for i = 1, 130000 do redis.call('SET', i, string.rep(i % 10, 800)) end", 0);
            writer.save(snapshot);
        }
        String heap = "-Xmx112m";
        try (ServerProcess one = ServerProcess.start(
                ServerProcess.LAUNCHER.toString(),
                directory,
                Map.of("JAVA_OPTS", heap),
                "--restore",
                snapshot.toString(),
                "--cluster-enabled",
                "yes")) {
            assertThat(one.awaitExit()).isNotZero();
            assertThat(one.log()).contains("does not fit");
        }

        try (ThawNodes nodes = new ThawNodes(directory, 3)) {
            nodes.all().forEach(node -> node.withHeap(heap));
            nodes.start("--restore", snapshot.toString());
            Reply slots = nodes.get(0).call("CLUSTER SLOTS");
            nodes.all()
                    .forEach(node ->
                            Eventually.holds(() -> assertThat(node.log()).contains("Saved ")));
            nodes.all().forEach(ThawNode::kill);
            Files.delete(snapshot);

            // The last seed comes first, and finds nobody.
            nodes.get(2).start(nodes.flags());
            Eventually.holds(() -> assertThat(nodes.get(2).call("GET a").text()).startsWith("CLUSTERDOWN"));
            List.of(1, 0).forEach(index -> nodes.get(index).start(nodes.flags()));
            nodes.awaitHealthy();

            assertThat(nodes.get(0).call("CLUSTER SLOTS")).isEqualTo(slots);
            assertThat(nodes.all().stream()
                            .mapToLong(node -> node.call("DBSIZE").number())
                            .sum())
                    .isEqualTo(130_000);
            assertThat(nodes.ownerOf("129999").call("GET 129999").text()).isEqualTo("9".repeat(800));
        }
    }

    @Test
    void aNodeJoinsTakesItsShareAndAnotherIsDrainedAndForgottenWhileClientsWrite() {
        try (ThawNodes nodes = new ThawNodes(directory, 3)) {
            int metricsPort = ServerProcess.freePort();
            List<String> flags = nodes.flags();
            ThawNode newcomer = nodes.add();
            nodes.all()
                    .forEach(node -> node.start(
                            node == newcomer
                                    ? Stream.concat(flags.stream(), Stream.of("--metrics-port", "" + metricsPort))
                                            .toList()
                                    : flags));
            nodes.awaitHealthy();
            ThawNode leaver = nodes.get(0);
            Writers writers = new Writers(
                    nodes.all().stream().collect(Collectors.toMap(ThawNode::toString, node -> node::connect)), false);
            try (writers) {
                assertThat(newcomer.call("CLUSTER REBALANCE")).hasToString("+OK");
                nodes.awaitHealthy();
                assertThat(fetch(metricsPort, "/metrics")).contains("thaw_cluster_own_slots 4096", "thaw_cluster_up 1");

                assertThat(newcomer.call("CLUSTER FORGET " + leaver).text()).contains("CLUSTER DRAIN");
                assertThat(newcomer.call("CLUSTER DRAIN " + leaver)).hasToString("+OK");
                nodes.awaitHealthy();
                assertThat(leaver.call("DBSIZE").number()).isZero();
                assertThat(newcomer.call("CLUSTER FORGET " + leaver.id())).hasToString("+OK");
                nodes.all().remove(leaver);
                nodes.awaitHealthy();
            }
            History.Verdict verdict = new History(writers.writes(), List.of(), nodes::listAt).check();
            assertThat(verdict.violations()).isEmpty();
            assertThat(verdict.acknowledged()).isPositive();
            assertThat(leaver.log()).contains("has forgotten this node");

            for (ThawNode node : nodes.all().subList(0, 2)) {
                node.signal("TERM");
                assertThat(node.awaitExit()).isZero();
            }
            Eventually.holds(() -> assertThat(fetch(metricsPort, "/ready")).startsWith("HTTP/1.1 503"));
        }
    }

    @Test
    void aNodeRefusesDataThatIsNoPartOfItsClusterAndAClusterThatIsNotItsOwn() throws IOException {
        try (ThawNodes ours = new ThawNodes(directory.resolve("ours"), 1);
                ThawNodes theirs = new ThawNodes(directory.resolve("theirs"), 1)) {
            ThawNode node = ours.get(0);
            Path dump =
                    Files.copy(Path.of("examples/shop.rdb"), node.directory().resolve("dump.rdb"));
            node.start(ours.flags());
            assertThat(node.awaitExit()).isNotZero();
            assertThat(node.log()).contains("holds data that is no part of a cluster");
            Files.delete(dump);

            ours.start();
            theirs.start();
            node.kill();
            node.start(theirs.flags());

            assertThat(node.awaitExit()).isNotZero();
            assertThat(node.log()).contains("belongs to another cluster");
            theirs.awaitHealthy();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void aServerWithNoSeedsLoadsNoClassOfPekkoCluster(String enabled) throws IOException {
        Path classes = directory.resolve("classes.log");
        try (ServerProcess server = ServerProcess.start(
                        ServerProcess.LAUNCHER.toString(),
                        directory,
                        Map.of("JAVA_OPTS", "-Xlog:class+load:file=" + classes),
                        "--cluster-enabled",
                        enabled);
                RespClient client = server.connect()) {
            client.expect("SET k v", "+OK");

            assertThat(Files.readAllLines(classes))
                    .anyMatch(line -> line.contains("org.apache.pekko.actor"))
                    .noneMatch(line -> line.matches(".* org.apache.pekko.(cluster|remote).*"));
        }
    }

    private static String fetch(int port, String path) {
        try (RespClient http = new RespClient(port)) {
            http.sendRaw("GET " + path + " HTTP/1.1\r\n\r\n");
            return http.receiveRest();
        }
    }
}
