package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** How long a save takes, and how long it can keep one client waiting. */
final class Saving {
    private Saving() {}

    static void measure(Path directory) throws IOException {
        Loading.writeSnapshot(directory);
        Path copy = Files.createTempDirectory(directory, "thaw");
        Files.copy(directory.resolve("dump.rdb"), copy.resolve("dump.rdb"));
        Row time = new Row("`SAVE`, 5 million small strings", "%.3f s");
        Row wait = new Row("Longest wait of a writing client during `BGSAVE`", "%.1f ms");
        try (ServerProcess thaw = Contender.THAW.start(copy);
                ServerProcess redis = Contender.REDIS.start(directory);
                RespClient ours = thaw.connect();
                RespClient theirs = redis.connect()) {
            longestWait(ours); // The first has the compiler at work.
            for (int round = 0; round < Benchmark.ROUNDS; round++) {
                for (Contender contender : Contender.values()) {
                    RespClient client = contender == Contender.THAW ? ours : theirs;
                    time.add(contender, millisOf(client, "SAVE") / 1000);
                    wait.add(contender, longestWait(client));
                }
            }
        }
        time.print();
        wait.print();
    }

    private static double longestWait(RespClient client) {
        Random random = new Random(1);
        double longest = millisOf(client, "BGSAVE");
        do {
            for (int i = 0; i < 100; i++) {
                longest = Math.max(
                        longest,
                        millisOf(
                                client,
                                "SET key:" + (1_000_000_000 + random.nextInt(Loading.KEYS)) + " " + "v".repeat(32)));
            }
        } while (client.call("INFO persistence").text().contains("rdb_bgsave_in_progress:1"));
        return longest;
    }

    private static double millisOf(RespClient client, String command) {
        long start = System.nanoTime();
        assertThat(client.call(command).type()).isEqualTo('+');
        return (System.nanoTime() - start) / 1e6;
    }
}
