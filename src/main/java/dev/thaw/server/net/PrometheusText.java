package dev.thaw.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.engine.ServerMetrics;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names a server's figures as Prometheus metrics. No other class uses the Prometheus library, so the first scrape loads it. */
final class PrometheusText {
    private static final String PREFIX = "thaw_";
    private static final Pattern SAMPLE_VALUE = Pattern.compile("(?m)(?<= )\\d+\\.\\d+(E-?\\d+)?$");

    private final MetricSnapshots.Builder families = MetricSnapshots.builder();

    private PrometheusText() {}

    static String of(ServerMetrics metrics) {
        PrometheusText text = new PrometheusText();
        text.addGauges(metrics);
        text.addCounters(metrics);
        return text.render();
    }

    private void addGauges(ServerMetrics metrics) {
        gauge("uptime_seconds", metrics.uptime().toSeconds());
        flag("loading", metrics.loading());
        gauge("clients", metrics.traffic().clients());
        gauge("blocked_clients", metrics.traffic().blockedClients());
        gauge("used_memory_bytes", metrics.memory().used());
        gauge("max_memory_bytes", metrics.memory().max());
        gauge("used_heap_bytes", metrics.memory().usedHeap());
        gauge("max_heap_bytes", metrics.memory().maxHeap());
        gauge("unsaved_changes", metrics.persistence().unsavedChanges());
        gauge("last_save_timestamp_seconds", metrics.persistence().lastSave().getEpochSecond());
        flag("last_save_ok", metrics.persistence().isLastSaveOk());
        flag("log_ok", metrics.persistence().isAofOk());
        gauge("replicas", metrics.role().replicas());
        gauge("replication_offset_bytes", metrics.role().offset());
        metrics.role().isLinkUp().ifPresent(isUp -> flag("primary_link_up", isUp));
        metrics.cluster().ifPresent(cluster -> {
            flag("cluster_up", cluster.isUp());
            gauge("cluster_epoch", cluster.epoch());
            gauge("cluster_nodes", cluster.nodes());
            gauge("cluster_failed_nodes", cluster.failedNodes());
            gauge("cluster_own_slots", cluster.slots());
            gauge("cluster_moves", cluster.moves());
        });
        gauge(
                "keys",
                metrics.databases().stream()
                        .collect(Collectors.toMap(
                                db -> Labels.of("db", String.valueOf(db.index())), db -> (double) db.keys())));
    }

    private void addCounters(ServerMetrics metrics) {
        counter("connections", metrics.traffic().connections());
        counter("rejected_connections", metrics.traffic().rejectedConnections());
        counter("received_bytes", metrics.traffic().receivedBytes());
        counter("sent_bytes", metrics.traffic().sentBytes());
        counter("errors", metrics.traffic().errorReplies());
        counter("expired_keys", metrics.keys().expired());
        counter("evicted_keys", metrics.keys().evicted());
        counter("hits", metrics.keys().hits());
        counter("misses", metrics.keys().misses());
        counter("commands", byCommand(metrics, command -> (double) command.calls()));
        counter("command_seconds", byCommand(metrics, command -> command.micros() / 1e6));
    }

    private static Map<Labels, Double> byCommand(
            ServerMetrics metrics, ToDoubleFunction<ServerMetrics.CommandTotals> figure) {
        return metrics.commands().stream()
                .collect(Collectors.toMap(command -> Labels.of("command", command.name()), figure::applyAsDouble));
    }

    private void flag(String name, boolean value) {
        gauge(name, value ? 1 : 0);
    }

    private void gauge(String name, long value) {
        gauge(name, Map.of(Labels.EMPTY, (double) value));
    }

    private void gauge(String name, Map<Labels, Double> samples) {
        GaugeSnapshot.Builder family = GaugeSnapshot.builder().name(PREFIX + name);
        samples.forEach((labels, value) -> family.dataPoint(
                GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
        families.metricSnapshot(family.build());
    }

    private void counter(String name, long value) {
        counter(name, Map.of(Labels.EMPTY, (double) value));
    }

    /** The library adds {@code _total} to the name. */
    private void counter(String name, Map<Labels, Double> samples) {
        CounterSnapshot.Builder family = CounterSnapshot.builder().name(PREFIX + name);
        samples.forEach((labels, value) -> family.dataPoint(
                CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
        families.metricSnapshot(family.build());
    }

    /** The library writes 18.0 and 1.2E7. Plain decimals mean the same to Prometheus, and a shell script can compare them. */
    private String render() {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, families.build());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return SAMPLE_VALUE
                .matcher(text.toString(UTF_8))
                .replaceAll(value ->
                        new BigDecimal(value.group()).stripTrailingZeros().toPlainString());
    }
}
