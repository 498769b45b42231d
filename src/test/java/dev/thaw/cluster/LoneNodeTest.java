package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.Thaw;
import dev.thaw.platform.Time;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cluster mode with no seeds. */
class LoneNodeTest {
    private final Session node = new TestEngine("--cluster-enabled", "yes").connect();

    @Test
    void itOwnsEverySlotAtTheAddressThatTheClientUsed() {
        node.expect("CLUSTER ADDSLOTSRANGE 0 16383", "+OK");
        node.expect("SET a 1", "+OK");
        node.expect("MGET a b", "-CROSSSLOT Keys in request don't hash to the same slot");

        assertThat(node.call("CLUSTER SLOTS").toString()).startsWith("[[:0, :16383, [\"127.0.0.1\"");
        assertThat(node.call("CLUSTER INFO").text()).contains("cluster_state:ok", "cluster_slots_assigned:16384");
        assertThat(node.call("CLUSTER MEET 127.0.0.1 7000").text()).contains("cluster-seeds");
        assertThat(node.call("CLUSTER REBALANCE").text()).contains("cluster-seeds");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CLUSTER INFO", "READONLY", "ASKING"})
    void outsideClusterModeItsCommandsAreRefusedAsByRedis(String command) {
        new TestEngine().connect().expect(command, "-ERR This instance has cluster support disabled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"no", "yes"})
    void keysOutsideDatabase0AreAnErrorThatNamesTheRemedies(String inPlace, @TempDir Path directory)
            throws IOException {
        Path file = Files.writeString(directory.resolve("a.jsonl"), "{\"db\": 2, \"key\": \"k\", \"value\": \"v\"}");
        Thaw.Builder builder = Thaw.builder().snapshot(file).set("in-place", inPlace);

        assertThatThrownBy(() -> builder.startCluster(2, 0))
                .hasMessageContainingAll("only database 0", "--db 0", "--map-db 2:0");
        assertThatThrownBy(builder.set("cluster-enabled", true)::start).hasMessageContaining("only database 0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--cluster-seeds 127.0.0.1:1 | add --cluster-enabled yes",
                "--cluster-enabled yes --cluster-replicas 1 | needs other nodes",
                "--cluster-enabled yes --replicaof 127.0.0.1 1 | leave out replicaof",
                "--cluster-enabled yes --cluster-seeds 127.0.0.1:1 | name one with --cluster-port",
                "--cluster-enabled yes --cluster-seeds 127.0.0.1:1 --cluster-port 1 --cluster-announce-ip 192.0.2.1 --bind 0.0.0.0 | has no password",
            })
    void settingsThatCannotWorkAreRefusedAtTheStart(String flags, String reason) {
        assertThatThrownBy(() -> TestServers.start(Time.system(), flags.split(" ", -1)))
                .hasMessageContaining(reason);
    }
}
