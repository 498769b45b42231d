package dev.thaw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.testing.Eventually;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes that keep their data in directories. */
class ThawClusterFilesTest {
    @TempDir
    private Path directory;

    @Test
    void aNodeThatHasBeenEmptiedDoesNotRestoreTheBackupAgainAndAResetDoes() {
        try (ThawCluster redis = Thaw.builder()
                .set("dir", directory)
                .set("restore", "examples/shop.rdb")
                .startCluster(3, 0)) {
            Thaw node = redis.primaryOf("shop:name");
            node.call("FLUSHALL");
            Eventually.holds(() -> node.call("SAVE"));

            assertThat(redis.restart(node).call("DBSIZE")).isEqualTo(0L);
            redis.reset();
            assertThat(redis.call("GET", "shop:name")).isEqualTo("Frost & Fern");
        }

        assertThatThrownBy(
                        Thaw.builder().set("dir", directory.resolve("node-0")).set("cluster-enabled", true)::start)
                .hasMessageContaining("is that of a node of a cluster");
    }

    @Test
    void aTargetSavesWhatHasMovedAndADrainedNodeBecomesAReplica() {
        try (ThawCluster redis = Thaw.builder()
                .set("dir", directory)
                .set("enable-debug-command", "yes")
                .startCluster(3, 0)) {
            Thaw source = redis.primaryOf("b");
            Thaw target = redis.primaryOf("a");
            source.call("DEBUG", "CLUSTER-STOP-MOVES-AFTER", "SAVE");
            source.call("CLUSTER", "MIGRATESLOTS", "SLOTSRANGE", 0, 5460, "NODE", target.call("CLUSTER", "MYID"));
            Eventually.holds(() -> assertThat(source.call("CLUSTER", "GETSLOTMIGRATIONS"))
                    .asString()
                    .contains("step=save"));
            source.call("SET", "b", "late");
            source.call("FUNCTION", "LOAD", "#!lua name=late\nredis.register_function('one', function() return 1 end)");
            source.call("DEBUG", "CLUSTER-STOP-MOVES-AFTER", "END");
            Eventually.holds(() -> assertThat(source.call("CLUSTER", "GETSLOTMIGRATIONS"))
                    .asString()
                    .contains("state=success"));
            Eventually.holds(() -> assertThat(target.call("INFO", "persistence"))
                    .asString()
                    .contains("rdb_changes_since_last_save:0"));

            Thaw restarted = redis.restart(target);
            assertThat(restarted.call("GET", "b")).isEqualTo("late");
            assertThat(restarted.call("FCALL", "one", 0)).isEqualTo(1L);

            assertThat(source.call("CLUSTER", "REPLICATE", restarted.call("CLUSTER", "MYID")))
                    .isEqualTo("OK");
            Eventually.holds(() -> assertThat(source.call("KEYS", "*")).isEqualTo(List.of("b")));
        }
    }
}
