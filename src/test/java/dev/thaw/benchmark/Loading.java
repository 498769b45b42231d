package dev.thaw.benchmark;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** From launch to the first answer, and the memory held then. */
final class Loading {
    static final int KEYS = 5_000_000;
    private static final int KEYS_PER_COMMAND = 1000;

    private Loading() {}

    static void measure(Path directory) throws IOException {
        launch(directory, "no snapshot", 0);
        writeSnapshot(directory);
        launch(directory, "5 million small strings", KEYS);
        Files.delete(directory.resolve("dump.rdb"));
    }

    private static void launch(Path directory, String data, int keys) throws IOException {
        Row time = new Row("Launch to first reply, " + data, "%.3f s");
        Row memory = new Row("Resident memory, " + data, "%.0f MB");
        for (int round = 0; round < Benchmark.ROUNDS; round++) {
            for (Contender contender : Contender.values()) {
                long start = System.nanoTime();
                try (ServerProcess server = contender.start(directory);
                        RespClient client = server.connect()) {
                    time.add(contender, (System.nanoTime() - start) / 1e9);
                    memory.add(contender, residentMegabytes(server));
                    client.expect("DBSIZE", ":" + keys);
                }
            }
        }
        time.print();
        memory.print();
    }

    /** Has Redis write keys of 14 bytes with values of 32. */
    static void writeSnapshot(Path directory) {
        Random random = new Random(1);
        try (ServerProcess redis = Contender.REDIS.start(directory);
                RespClient client = redis.connect()) {
            for (int first = 0; first < KEYS; first += KEYS_PER_COMMAND) {
                List<Bytes> words = new ArrayList<>(List.of(Bytes.of("MSET")));
                for (int key = first; key < first + KEYS_PER_COMMAND; key++) {
                    words.add(Bytes.of("key:" + (1_000_000_000 + key)));
                    words.add(Bytes.of(HexFormat.of().toHexDigits(random.nextLong())
                            + HexFormat.of().toHexDigits(random.nextLong())));
                }
                client.send(words);
                client.expectNext("+OK");
            }
            client.expect("SAVE", "+OK");
        }
    }

    private static double residentMegabytes(ServerProcess server) throws IOException {
        String status = Files.readString(
                Path.of("/proc", String.valueOf(server.process().pid()), "status"));
        return Long.parseLong(status.replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1")) * 1024 / 1e6;
    }
}
