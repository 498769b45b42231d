package dev.thaw.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.engine.ServerMetrics;
import dev.thaw.persistence.Persistence;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PrometheusTextTest {
    private static final ServerMetrics REPLICA = new ServerMetrics(
            Duration.ofSeconds(1),
            false,
            new ServerMetrics.Traffic(2, 3, 4, 5, 6, 7, 8),
            new ServerMetrics.Memory(9, 10, 11, 12_000_000_000L),
            new ServerMetrics.Keys(13, 14, 15, 16),
            new Persistence.Status(17, Instant.ofEpochSecond(1_700_000_001), true, false),
            new ServerMetrics.Role(18, 19, Optional.of(true), false),
            Optional.of(new ServerMetrics.Cluster(true, 23, 24, 25, 26, 27)),
            List.of(new ServerMetrics.DatabaseSize(3, 20)),
            List.of(new ServerMetrics.CommandTotals("config|get", 21, 22)));

    @Test
    void everyFigureHasItsNameAndIsAPlainDecimal() {
        assertThat(PrometheusText.of(REPLICA).lines().filter(line -> !line.startsWith("#")))
                .containsExactlyInAnyOrder(
                        "thaw_uptime_seconds 1",
                        "thaw_loading 0",
                        "thaw_cluster_up 1",
                        "thaw_cluster_epoch 23",
                        "thaw_cluster_nodes 24",
                        "thaw_cluster_failed_nodes 25",
                        "thaw_cluster_own_slots 26",
                        "thaw_cluster_moves 27",
                        "thaw_clients 2",
                        "thaw_blocked_clients 3",
                        "thaw_connections_total 4",
                        "thaw_rejected_connections_total 5",
                        "thaw_received_bytes_total 6",
                        "thaw_sent_bytes_total 7",
                        "thaw_errors_total 8",
                        "thaw_used_memory_bytes 9",
                        "thaw_max_memory_bytes 10",
                        "thaw_used_heap_bytes 11",
                        "thaw_max_heap_bytes 12000000000",
                        "thaw_expired_keys_total 13",
                        "thaw_evicted_keys_total 14",
                        "thaw_hits_total 15",
                        "thaw_misses_total 16",
                        "thaw_unsaved_changes 17",
                        "thaw_last_save_timestamp_seconds 1700000001",
                        "thaw_last_save_ok 1",
                        "thaw_log_ok 0",
                        "thaw_replicas 18",
                        "thaw_replication_offset_bytes 19",
                        "thaw_primary_link_up 1",
                        "thaw_keys{db=\"3\"} 20",
                        "thaw_commands_total{command=\"config|get\"} 21",
                        "thaw_command_seconds_total{command=\"config|get\"} 0.000022");
    }

    @Test
    void totalsAreCountersAndTheRestAreGauges() {
        assertThat(PrometheusText.of(REPLICA).lines().filter(line -> line.startsWith("#")))
                .hasSize(33)
                .allMatch(line -> line.matches("# TYPE thaw_\\w+(_total counter|(?<!_total) gauge)"));
    }
}
