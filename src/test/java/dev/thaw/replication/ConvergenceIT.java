package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Contents;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random writes go to a primary, while the link and the processes at both of its ends fail. */
class ConvergenceIT {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int ROUNDS = Integer.getInteger("rounds", 1);
    private static final String SCRIPT =
            "\"redis.call('SADD', KEYS[1], redis.call('TIME')[2], 'a', 'b') redis.call('SPOP', KEYS[1]) return redis.call('INCRBYFLOAT', KEYS[2], 0.25)\"";

    @TempDir
    Path directory;

    private final List<AutoCloseable> resources = new ArrayList<>();
    private final Random random = new Random(SEED);
    private List<RandomCommands> families = List.of();

    @AfterEach
    void stop() {
        resources.forEach(resource -> Unchecked.run(resource::close));
    }

    @ParameterizedTest(name = "{1} behind {0}")
    @CsvSource({"redis, thaw", "thaw, redis", "thaw, thaw"})
    void theDataEndsUpEqual(String primaryKind, String replicaKind) {
        boolean bothThaw = primaryKind.equals(replicaKind);
        families = RandomCommands.families().stream()
                .map(family -> new RandomCommands(family, SEED, bothThaw))
                .toList();
        Node primary = new Node(primaryKind, "primary", "--appendonly", "yes", "--repl-backlog-size", "16mb");
        primary.client.call(
                "FUNCTION LOAD \"#!lua name=lib\\nredis.register_function('bump', function(keys) return redis.call('INCR', keys[1]) end)\"");
        write(primary, bothThaw);
        Relay relay = new Relay(primary.process.port());
        resources.add(relay);
        Node replica = new Node(replicaKind, "replica", "--replicaof", "127.0.0.1", "" + relay.port());
        for (int round = 0; round < ROUNDS; round++) {
            write(primary, bothThaw);
            assertConverged(primary, replica);

            String snapshots = primary.client.info("sync_full");
            write(primary, bothThaw);
            relay.cut();
            write(primary, bothThaw);
            relay.mend(primary.process.port());
            write(primary, bothThaw);
            assertConverged(primary, replica);
            assertThat(primary.client.info("sync_full"))
                    .as("snapshots after a short cut")
                    .isEqualTo(snapshots);

            replica.killAndStart();
            write(primary, bothThaw);
            assertConverged(primary, replica);

            write(primary, bothThaw);
            relay.cut();
            primary.killAndStart();
            relay.mend(primary.process.port());
            write(primary, bothThaw);
            assertConverged(primary, replica);
        }
        assertThat(replica.client.call("FUNCTION LIST").toString()).contains("bump");
    }

    private void write(Node primary, boolean withFieldExpiry) {
        RespClient client = primary.client;
        for (int i = 0; i < 100; i++) {
            // The families use the same keys, so each has a database.
            for (int family = 0; family < families.size(); family++) {
                client.call("SELECT " + family);
                families.get(family).next().stream()
                        .filter(primary::passesOn)
                        .forEach(line -> client.call(line.replaceFirst("^~ ", "")));
            }
            client.call("SELECT 15");
            client.call("EVAL " + SCRIPT + " 2 drawn sum");
            client.call("FCALL bump 1 bumps");
            String key = "brief" + random.nextInt(10);
            client.call("INCR " + key);
            client.call("PEXPIRE " + key + " " + (1 + random.nextInt(30)));
            if (withFieldExpiry) {
                client.call("HINCRBY fields " + key + " 1");
                client.call("HPEXPIRE fields " + (1 + random.nextInt(30)) + " FIELDS 1 " + key);
            }
        }
    }

    private static void assertConverged(Node primary, Node replica) {
        Eventually.holds(() -> {
            assertThat(replica.client.info("master_link_status"))
                    .as(replica.process::log)
                    .isEqualTo("up");
            assertThat(replica.position()).isEqualTo(primary.position());
            assertThat(replica.sizes()).isEqualTo(primary.sizes());
            Contents.assertSame(Contents.of(replica.client), Contents.of(primary.client));
        });
        assertThat(replica.client.info("unexpected_error_replies"))
                .as(replica.process::log)
                .isEqualTo("0");
    }

    private final class Node {
        private final boolean isThaw;
        private final Supplier<ServerProcess> starter;
        ServerProcess process;
        RespClient client;

        Node(String kind, String name, String... flags) {
            Path home = Unchecked.get(() -> Files.createDirectory(directory.resolve(name)));
            String[] all = Stream.concat(Stream.of(flags), Stream.of("--repl-diskless-sync-delay", "0"))
                    .toArray(String[]::new);
            isThaw = kind.equals("thaw");
            starter = () -> isThaw ? ServerProcess.thaw(home, all) : ServerProcess.redis(home, all);
            resources.add(this::kill);
            process = starter.get();
            client = process.connect();
        }

        void killAndStart() {
            kill();
            process = starter.get();
            client = process.connect();
        }

        /** When every write of a BITFIELD overflows, Redis grows the string and tells no replica, not even its own. */
        boolean passesOn(String command) {
            return isThaw || !command.contains("OVERFLOW FAIL");
        }

        String position() {
            return client.info("master_replid") + " " + client.info("master_repl_offset");
        }

        /** These count the keys that a replica only hides. */
        String sizes() {
            return client.call("INFO keyspace").text().replaceAll(",avg_ttl.*", "");
        }

        private void kill() {
            process.close();
            client.close();
        }
    }
}
