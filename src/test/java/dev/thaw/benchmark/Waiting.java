package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.time.Duration;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/** How long clients can be kept waiting: under load, and while the server saves, grows, expires keys or collects garbage. */
final class Waiting {
    private static final int ROUNDS = 3;
    private static final int FIXED_RATE = 20_000;
    private static final Duration AT_FIXED_RATE = Duration.ofSeconds(2);
    private static final int MILLION = 1_000_000;
    private static final String PROBE = "SET probe " + Workload.VALUE;

    private final Plan plan;
    private final Table table;

    private Waiting(Plan plan) {
        this.plan = plan;
        table = new Table("Waiting", plan.contenders());
    }

    static void measure(Plan plan) {
        Waiting waiting = new Waiting(plan);
        waiting.measureLoaded();
        waiting.measureEmpty();
        waiting.table.print(CollectorPauses.measure(plan));
    }

    private void measureLoaded() {
        String load = String.format(Locale.ROOT, " percentile, %s, %,d a second", Workload.HALF_WRITES, FIXED_RATE);
        Row high = Row.cost("99th" + load, "%.2f ms");
        Row highest = Row.cost("99.9th" + load, "%.2f ms");
        Row save = Row.cost("`SAVE` of " + DataSet.STRINGS, "%,.0f ms");
        Row duringSave = Row.cost("Longest wait of a writer during `BGSAVE`", "%.1f ms");
        if (Stream.of(high, highest, save, duringSave).noneMatch(plan::wants)) {
            return;
        }
        try (Fleet fleet = Fleet.loaded(plan.contenders(), DataSet.STRINGS)) {
            if (plan.wants(high) || plan.wants(highest)) {
                measurePercentiles(fleet, high, highest);
            }
            measure(fleet, save, (server, client) -> millisOf(client, "SAVE"));
            measure(fleet, duringSave, (server, client) -> duringSave(client));
        }
    }

    private void measureEmpty() {
        Row growing = Row.cost("Longest wait while a million keys are added", "%.1f ms");
        Row expiring = Row.cost("Longest wait while a million keys expire in a second", "%.1f ms");
        if (!plan.wants(growing) && !plan.wants(expiring)) {
            return;
        }
        Requests filling = Workload.filling(MILLION);
        try (Fleet fleet = Fleet.empty(plan.contenders())) {
            fleet.forEach((contender, server) -> fill(server, filling));
            measure(fleet, growing, (server, client) -> whileGrowing(server, client, filling));
            measure(fleet, expiring, (server, client) -> whileExpiring(client));
        }
    }

    private void measurePercentiles(Fleet fleet, Row high, Row highest) {
        Traffic traffic = new Traffic(Workload.HALF_WRITES, 50, 1);
        Requests requests = traffic.workload().requests();
        fleet.forEach((contender, server) -> {
            traffic.warmUp(contender, server, requests);
            latencies(server, traffic, requests, Duration.ofSeconds(1));
        });
        plan.inRounds(
                ROUNDS,
                () -> fleet.forEach((contender, server) -> {
                    long[] sorted = latencies(server, traffic, requests, AT_FIXED_RATE);
                    high.add(contender, sorted[(int) (sorted.length * 0.99)] / 1e6);
                    highest.add(contender, sorted[(int) (sorted.length * 0.999)] / 1e6);
                }));
        table.print(high);
        table.print(highest);
    }

    private static long[] latencies(ServerProcess server, Traffic traffic, Requests requests, Duration duration) {
        try (LoadGenerator generator = new LoadGenerator(server.port(), traffic.clients(), requests)) {
            generator.send(1, traffic.clients()); // The time to accept a connection is no request's.
            return generator.latenciesAt(FIXED_RATE, duration);
        }
    }

    private void measure(Fleet fleet, Row row, ToDoubleBiFunction<ServerProcess, RespClient> measurement) {
        if (plan.wants(row)) {
            plan.inRounds(
                    ROUNDS,
                    () -> fleet.forEach((contender, server) -> {
                        try (RespClient client = server.connect()) {
                            row.add(contender, measurement.applyAsDouble(server, client));
                        }
                    }));
            table.print(row);
        }
    }

    private static double duringSave(RespClient client) {
        Random random = new Random(1);
        return Math.max(
                millisOf(client, "BGSAVE"),
                longestWait(
                        client,
                        () -> "SET " + DataSet.stringKey(random.nextInt(DataSet.MANY_KEYS)) + " " + Workload.VALUE,
                        () -> client.call("INFO persistence").text().contains("rdb_bgsave_in_progress:1")));
    }

    private static double whileGrowing(ServerProcess server, RespClient client, Requests filling) {
        client.expect("FLUSHALL SYNC", "+OK");
        CompletableFuture<Void> filled =
                CompletableFuture.runAsync(() -> fill(server, filling), task -> new Thread(task).start());
        double longest = longestWait(client, () -> PROBE, () -> !filled.isDone());
        filled.join();
        return longest;
    }

    private static void fill(ServerProcess server, Requests filling) {
        try (LoadGenerator generator = new LoadGenerator(server.port(), 1, filling)) {
            generator.send(100, MILLION);
        }
    }

    private static double whileExpiring(RespClient client) {
        client.expect("FLUSHALL SYNC", "+OK");
        long start = System.currentTimeMillis() + 3000;
        client.call(
                "EVAL",
                Bytes.of("for i = 1, ARGV[1] do redis.call('SET', 'e' .. i, 'v', 'PXAT', ARGV[2] + i % 1000) end"),
                "0 " + MILLION + " " + start);
        return longestWait(client, () -> PROBE, () -> client.call("DBSIZE").number() > 1);
    }

    private static double longestWait(RespClient client, Supplier<String> request, BooleanSupplier goesOn) {
        double longest = 0;
        do {
            for (int i = 0; i < 100; i++) {
                longest = Math.max(longest, millisOf(client, request.get()));
            }
        } while (goesOn.getAsBoolean());
        return longest;
    }

    private static double millisOf(RespClient client, String command) {
        long start = System.nanoTime();
        assertThat(client.call(command).type()).isEqualTo('+');
        return (System.nanoTime() - start) / 1e6;
    }
}
