package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.Thaw;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/** From launch to the first answer, and the memory held then. */
final class Loading {
    static final int KEYS = 5_000_000;
    private static final int WARM_STARTS = 21;

    private Loading() {}

    static void measure(List<Contender> contenders) throws IOException {
        Row.printHeader("Loading", contenders);
        launch(contenders, "no snapshot", Benchmark.SCRATCH.resolve("dump.rdb"), Benchmark.ROUNDS);
        launch(contenders, "5 million small strings", DataSet.strings(KEYS), Benchmark.ROUNDS);
        launch(
                contenders,
                "mixed, " + Files.size(DataSet.mixed()) / 1_000_000 + " MB",
                DataSet.mixed(),
                Benchmark.ROUNDS);
        double[] millis = DoubleStream.generate(Loading::millisToEmbed)
                .limit(WARM_STARTS + 1)
                .toArray();
        System.out.printf(
                "%nEmbedded: the first server %.0f ms, the second %.0f ms, the median of later ones %.0f ms%n",
                millis[0], millis[1], Arrays.stream(millis).skip(1).sorted().toArray()[WARM_STARTS / 2]);
    }

    private static double millisToEmbed() {
        long start = System.nanoTime();
        try (Thaw thaw = Thaw.builder().start();
                RespClient client = new RespClient(thaw.port())) {
            client.expect("PING", "+PONG");
            return (System.nanoTime() - start) / 1e6;
        }
    }

    static void measureAtScale(List<Contender> contenders) throws IOException {
        Row.printHeader("Scale", contenders);
        launch(contenders, "50 million small strings", DataSet.strings(10 * KEYS), 1);
        launch(contenders, "a sorted set of 1 million", DataSet.sortedSet(1_000_000), 1);
        launch(contenders, "a sorted set of 10 million", DataSet.sortedSet(10_000_000), 1);
    }

    private static void launch(List<Contender> contenders, String data, Path snapshot, int rounds) throws IOException {
        Row time = new Row("Launch to first reply, " + data, "%.2f s");
        Row memory = new Row("Resident memory, " + data, "%,.0f MB");
        Set<Long> sizes = new HashSet<>();
        for (int round = 0; round < rounds; round++) {
            for (Contender contender : contenders) {
                long start = System.nanoTime();
                try (ServerProcess server = contender.start(snapshot.getParent());
                        RespClient client = server.connect()) {
                    time.add(contender, (System.nanoTime() - start) / 1e9);
                    memory.add(contender, residentMegabytes(server));
                    sizes.add(client.call("DBSIZE").number());
                }
            }
        }
        assertThat(sizes).hasSize(1);
        time.print();
        memory.print();
    }

    private static double residentMegabytes(ServerProcess server) throws IOException {
        String status = Files.readString(
                Path.of("/proc", String.valueOf(server.process().pid()), "status"));
        return Long.parseLong(status.replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1")) * 1024 / 1e6;
    }
}
