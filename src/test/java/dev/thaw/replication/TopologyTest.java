package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.config.RedisConfigFile;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Progress;
import dev.thaw.testing.Certificates;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Peer;
import dev.thaw.testing.Prerequisites;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisSentinelPool;

/** Several servers together. */
class TopologyTest {
    @TempDir
    Path directory;

    private final List<AutoCloseable> resources = new ArrayList<>();

    private record Node(Server server, RespClient client) {
        String address() {
            return "127.0.0.1 " + server.port();
        }

        void expectSoon(String request, String reply) {
            Eventually.holds(() -> client.expect(request, reply));
        }
    }

    @AfterEach
    void stop() {
        resources.forEach(resource -> Unchecked.run(resource::close));
    }

    @Test
    void aChainSharesOffsetsAndTurnsRoundWithoutASnapshot() {
        Node first = start();
        Node second = start("--replicaof", first.address());
        first.client.call("SELECT 4");
        first.client.expect("WAIT 1 0", ":1");
        first.client.call("INCR n");
        first.client.expect("WAIT 1 0", ":1");
        Node third = start("--slaveof", "127.0.0.1", "" + second.server.port());
        third.client.call("SELECT 4");
        third.expectSoon("GET n", "\"1\"");
        first.client.call("INCR n");
        third.expectSoon("GET n", "\"2\"");
        assertThat(third.client.info("master_repl_offset")).isEqualTo(first.client.info("master_repl_offset"));

        second.client.call("REPLICAOF NO ONE");
        first.client.call("REPLICAOF " + second.address());
        second.client.call("SELECT 4");
        second.client.call("INCR n");
        List.of(first, third).forEach(node -> node.expectSoon("GET n", "\"3\""));
        assertThat(second.client.info("sync_full")).isEqualTo("1");
        assertThat(second.client.info("sync_partial_ok")).isEqualTo("2");
    }

    @Test
    void aReplicaKeepsALogAndSaysWhatIsInIt() {
        Node primary = start();
        primary.client.call("SET early v");
        String[] logging = {"--dir", directory.toString(), "--appendonly", "yes", "--appendfsync", "always"};
        Node replica = start(logging);
        replica.client.call("REPLICAOF " + primary.address());
        primary.client.expect("WAIT 1 0", ":1");
        primary.client.call("SET late v");
        primary.client.expect("WAITAOF 0 1 0", "[:0, :1]");
        replica.server.close();
        start(logging).client.expect("EXISTS early late", ":2");
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0, true", "50000, true"})
    void hashFieldsThatExpireComeOverFromValkey(int otherKeys, boolean beforeTheSync) {
        ServerProcess valkey =
                Peer.VALKEY_91.start(directory, "--repl-diskless-sync-delay", "0", "--enable-debug-command", "yes");
        resources.add(valkey);
        valkey.awaitPong();
        try (RespClient primary = valkey.connect()) {
            primary.expect("DEBUG POPULATE " + otherKeys, "+OK");
            primary.call("SELECT 1");
            primary.call(beforeTheSync ? "HSETEX h PXAT 4000000000000 FIELDS 1 early v" : "HSET h early v");
            Node replica = start("--replicaof", "127.0.0.1 " + valkey.port());
            replica.client.call("SELECT 1");
            replica.expectSoon("HLEN h", ":1");
            primary.call("HSETEX h EX 100000 FIELDS 1 late v");
            primary.call("HSET h last v");
            primary.call("HEXPIRE h 200000 FIELDS 1 last");
            for (String query : List.of("HPEXPIRETIME h FIELDS 3 early late last", "HMGET h early late last")) {
                replica.expectSoon(query, primary.call(query).toString());
            }
            replica.client.call("SELECT 0");
            replica.client.expect("DBSIZE", ":" + otherKeys);
            assertThat(replica.client.info("unexpected_error_replies")).isEqualTo("0");
        }
    }

    @ParameterizedTest
    @EnumSource(Peer.class)
    void failoverHandsTheRoleToARealServerAndBackWithoutASnapshot(Peer peer) {
        Node thaw = start();
        ServerProcess other = peer.start(directory, "--replicaof", "127.0.0.1", "" + thaw.server.port());
        resources.add(other);
        other.awaitPong();
        thaw.client.call("INCR n");
        thaw.client.expect("WAIT 1 0", ":1");
        try (RespClient real = other.connect()) {
            thaw.client.expect("FAILOVER TO 127.0.0.1 " + other.port(), "+OK");
            thaw.client.expect("INCR n", "-READONLY You can't write against a read only replica.");
            real.expect("INCR n", ":2");
            thaw.expectSoon("GET n", "\"2\"");
            assertThat(real.info("sync_full")).isEqualTo("0");

            real.expect("FAILOVER", "+OK");
            assertThat(real.call("INCR n").text()).startsWith("READONLY");
            thaw.client.expect("INCR n", ":3");
            Eventually.holds(() -> real.expect("GET n", "\"3\""));
            assertThat(thaw.client.info("sync_full")).isEqualTo("1");
        }
    }

    @Test
    void theLinkCanUseAUserAndTls() {
        Certificates certificates = Certificates.make(directory, "both", "rsa:2048");
        int port = ServerProcess.freePort();
        List<String> flags = new ArrayList<>(certificates.flags(port));
        flags.addAll(List.of("--requirepass", "other"));
        ServerProcess redis = ServerProcess.redis(directory, flags.toArray(String[]::new));
        resources.add(redis);
        Eventually.holds(() -> {
            try (RespClient admin = new RespClient(redis.port())) {
                List.of(
                                "AUTH other",
                                "ACL SETUSER copier on >secret +psync +replconf +ping",
                                "CONFIG SET repl-diskless-sync no",
                                "SET k v")
                        .forEach(request -> admin.expect(request, "+OK"));
            }
        });
        List<String> own = new ArrayList<>(certificates.flags(0));
        own.addAll(List.of(
                "--tls-replication",
                "yes",
                "--masteruser",
                "copier",
                "--masterauth",
                "secret",
                "--replicaof",
                "127.0.0.1 " + port));
        start(own.toArray(String[]::new)).expectSoon("GET k", "\"v\"");
    }

    @Test
    @SuppressWarnings("deprecation") // The pool is still what most applications use.
    void sentinelFailsOverAndAClientFollows() throws IOException, SettingsException, ServerException {
        Node primary = start();
        Path file = Files.writeString(directory.resolve("redis.conf"), "replicaof " + primary.address() + "\n");
        Settings settings = TestServers.settings();
        RedisConfigFile.applyTo(settings, file);
        Node replica = start(settings);
        primary.client.expect("WAIT 1 0", ":1");
        Files.writeString(
                directory.resolve("sentinel.conf"),
                "sentinel monitor shop " + primary.address()
                        + " 1\nsentinel down-after-milliseconds shop 1000\nsentinel failover-timeout shop 4000\n");
        ServerProcess sentinel =
                ServerProcess.start(Prerequisites.program("redis-sentinel"), directory, Map.of(), "sentinel.conf");
        resources.add(sentinel);
        Eventually.holds(() -> {
            try (RespClient watcher = new RespClient(sentinel.port())) {
                assertThat(watcher.call("SENTINEL REPLICAS shop")
                                .get(0)
                                .get("master-link-status")
                                .text())
                        .isEqualTo("ok");
            }
        });
        try (JedisSentinelPool pool = new JedisSentinelPool("shop", Set.of("127.0.0.1:" + sentinel.port()))) {
            try (Jedis before = pool.getResource()) {
                before.set("order", "1");
                assertThat(before.waitReplicas(1, 0)).isEqualTo(1);
            }
            primary.server.close();
            Eventually.holds(() -> assertThat(pool.getCurrentHostMaster().getPort())
                    .as(sentinel::log)
                    .isEqualTo(replica.server.port()));
            try (Jedis after = pool.getResource()) {
                assertThat(after.incr("order")).isEqualTo(2);
            }
        }
        assertThat(file).content().contains("replicaof no one").doesNotContain(primary.address());
    }

    private Node start(String... flags) {
        return start(TestServers.settings(flags));
    }

    private Node start(Settings settings) {
        Server server = Unchecked.get(() -> Server.start(
                settings.set(ReplicationDirectives.REPL_PING_REPLICA_PERIOD, "1000"), Time.system(), Progress.SILENT));
        resources.add(server);
        Unchecked.run(server::awaitLoaded);
        Node node = new Node(server, new RespClient(server.port()));
        resources.add(node.client);
        return node;
    }
}
