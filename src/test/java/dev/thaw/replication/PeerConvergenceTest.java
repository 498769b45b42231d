package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RandomCommands;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded random writes of every family, with all that a peer has gained, travel between that peer and Thaw. */
class PeerConvergenceTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int STEPS = Integer.getInteger("steps", 400);

    @TempDir
    Path directory;

    // Redis does not propagate all that it does, so the measure is a replica of its own kind.
    @ParameterizedTest
    @EnumSource
    void thawAsAReplicaHoldsWhatThePeersOwnReplicaDoes(Peer peer) throws IOException, ServerException {
        try (ServerProcess primary = peer.start(home("primary"), "--repl-diskless-sync-delay", "0");
                RespClient writer = primary.connect()) {
            List<RandomCommands> families = familiesOf(peer);
            write(writer, families);
            String port = "" + primary.port();
            try (ServerProcess own = peer.start(home("replica"), "--replicaof", "127.0.0.1", port);
                    Server thaw = TestServers.start(Time.system(), "--replicaof", "127.0.0.1", port);
                    RespClient ownReader = own.connect();
                    RespClient thawReader = new RespClient(thaw.port())) {
                awaitReplicas(writer, 2);
                String fullSyncs = writer.info("sync_full");
                write(writer, families);
                awaitReplicas(writer, 2);

                Contents.assertSame(Contents.of(thawReader), Contents.of(ownReader));
                assertThat(thawReader.info("unexpected_error_replies")).isEqualTo("0");
                assertThat(writer.info("sync_full")).isEqualTo(fullSyncs);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void thawStartedOnAPeersAofHoldsWhatThatPeerFindsThere(Peer peer) throws IOException, ServerException {
        Path home = home("writer");
        try (ServerProcess server = peer.start(home, "--appendonly", "yes", "--appendfsync", "no");
                RespClient writer = server.connect()) {
            List<RandomCommands> families = familiesOf(peer);
            write(writer, families);
            writer.call("BGREWRITEAOF");
            Eventually.holds(
                    () -> assertThat(writer.info("aof_rewrite_in_progress")).isEqualTo("0"));
            write(writer, families);
        }
        List<JsonNode> expected;
        try (ServerProcess server = peer.start(home, "--appendonly", "yes");
                RespClient reader = server.connect()) {
            expected = Contents.of(reader);
        }
        try (Server thaw = TestServers.start(Time.system(), "--dir", home.toString(), "--appendonly", "yes");
                RespClient reader = new RespClient(thaw.port())) {
            assertThat(expected).isNotEmpty();
            Contents.assertSame(Contents.of(reader), expected);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPeerAsAReplicaReadsThawsSnapshotAndStream(Peer peer) throws IOException, ServerException {
        try (Server thaw = TestServers.start(Time.system());
                RespClient writer = new RespClient(thaw.port())) {
            List<RandomCommands> families = familiesOf(peer);
            write(writer, families);
            writer.expect("HSETEX lasting PXAT 4102444800000 FIELDS 1 f v", ":1");
            try (ServerProcess replica = peer.start(home("replica"), "--replicaof", "127.0.0.1", "" + thaw.port());
                    RespClient reader = replica.connect()) {
                awaitReplicas(writer, 1);
                write(writer, families);
                awaitReplicas(writer, 1);

                Contents.assertSame(Contents.of(reader), Contents.of(writer));
                assertThat(reader.info("unexpected_error_replies")).isEqualTo("0");
            }
        }
    }

    private static List<RandomCommands> familiesOf(Peer peer) {
        return Stream.concat(RandomCommands.families().stream(), RandomCommands.familiesOf(peer).stream())
                .map(family -> new RandomCommands(family, SEED, true))
                .toList();
    }

    // The families use the same keys, so each has a database.
    private static void write(RespClient client, List<RandomCommands> families) {
        for (int db = 0; db < families.size(); db++) {
            client.expect("SELECT " + db, "+OK");
            for (int step = 0; step < STEPS; step++) {
                families.get(db).next().forEach(line -> client.call(line.replaceFirst("^~ ", "")));
            }
        }
    }

    private static void awaitReplicas(RespClient primary, int count) {
        Eventually.holds(() -> {
            primary.call("INCR marker");
            primary.expect("WAIT " + count + " 200", ":" + count);
        });
    }

    private Path home(String name) throws IOException {
        return Files.createDirectory(directory.resolve(name));
    }
}
