package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** How long clients can be kept waiting: under load, and while the server saves, grows or expires keys. */
final class Waiting {
    private static final String VALUE = "v".repeat(32);
    private static final int EXPIRING = 1_000_000;

    private Waiting() {}

    static void measure(List<Contender> contenders) throws IOException {
        Row.printHeader("Waiting", contenders);
        try (Fleet fleet = new Fleet(contenders, Optional.of(DataSet.strings(Loading.KEYS)))) {
            measure(
                    fleet,
                    "99th percentile, 5 million keys, half reads and half writes",
                    "%.2f ms",
                    Waiting::underMixedLoad);
            measure(
                    fleet,
                    "`SAVE` of 5 million small strings",
                    "%,.0f ms",
                    server -> withClient(server, client -> millisOf(client, "SAVE")));
            measure(
                    fleet,
                    "Longest wait of a writer during `BGSAVE`",
                    "%.1f ms",
                    server -> withClient(server, Waiting::duringSave));
        }
        try (Fleet fleet = new Fleet(contenders, Optional.empty())) {
            measure(
                    fleet,
                    "Longest wait while a million keys are added",
                    "%.1f ms",
                    server -> withClient(server, client -> whileGrowing(server, client)));
        }
        try (Fleet fleet = new Fleet(contenders, Optional.empty())) {
            measure(
                    fleet,
                    "Longest wait while a million keys expire in a second",
                    "%.1f ms",
                    server -> withClient(server, Waiting::whileExpiring));
        }
    }

    private static void measure(Fleet fleet, String work, String format, ToDoubleFunction<ServerProcess> measurement) {
        Row row = new Row(work, format);
        Row warmUp = new Row(work, format);
        fleet.forEach((contender, server) -> warmUp.add(contender, measurement.applyAsDouble(server)));
        fleet.inRounds((contender, server) -> row.add(contender, measurement.applyAsDouble(server)));
        row.print();
    }

    private static double underMixedLoad(ServerProcess server) {
        List<CompletableFuture<Workload.Result>> halves = Stream.of("GET k:__rand_int__", "SET k:__rand_int__ " + VALUE)
                .map(command -> List.of(("-r " + Loading.KEYS + " " + command).split(" ", -1)))
                .map(options -> inBackground(server, new Workload("", 25, 1, 60_000, options)))
                .toList();
        return halves.stream()
                .mapToDouble(half -> half.join().percentile99Millis())
                .max()
                .orElseThrow();
    }

    private static double duringSave(RespClient client) {
        Random random = new Random(1);
        return Math.max(
                millisOf(client, "BGSAVE"),
                longestWait(
                        client,
                        () -> "SET " + DataSet.stringKey(random.nextInt(Loading.KEYS)) + " " + VALUE,
                        () -> client.call("INFO persistence").text().contains("rdb_bgsave_in_progress:1")));
    }

    private static double whileGrowing(ServerProcess server, RespClient client) {
        CompletableFuture<Workload.Result> filling = inBackground(
                server,
                new Workload("", 1, 100, 1_000_000, List.of("-r", "2000000000", "SET", "k:__rand_int__", VALUE)));
        return longestWait(client, () -> "SET probe " + VALUE, () -> !filling.isDone());
    }

    private static double whileExpiring(RespClient client) {
        long start = System.currentTimeMillis() + 3000;
        client.call(
                "EVAL",
                Bytes.of("for i = 1, ARGV[1] do redis.call('SET', 'e' .. i, 'v', 'PXAT', ARGV[2] + i % 1000) end"),
                "0 " + EXPIRING + " " + start);
        return longestWait(
                client, () -> "SET probe " + VALUE, () -> client.call("DBSIZE").number() > 1);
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

    private static CompletableFuture<Workload.Result> inBackground(ServerProcess server, Workload workload) {
        return CompletableFuture.supplyAsync(() -> workload.runOn(server), task -> new Thread(task).start());
    }

    private static double withClient(ServerProcess server, ToDoubleFunction<RespClient> measurement) {
        try (RespClient client = server.connect()) {
            return measurement.applyAsDouble(client);
        }
    }
}
