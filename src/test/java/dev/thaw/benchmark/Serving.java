package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests a second under redis-benchmark. */
final class Serving {
    private record Workload(String command, int clients, int pipeline, int requests) {}

    private static final List<Workload> WORKLOADS = List.of(
            new Workload("SET", 50, 1, 200_000),
            new Workload("GET", 50, 1, 200_000),
            new Workload("SET", 50, 16, 1_500_000),
            new Workload("GET", 50, 16, 1_500_000),
            new Workload("GET", 1, 1, 30_000));

    private Serving() {}

    static void measure(Path directory) throws IOException {
        measure(directory, WORKLOADS, "");
    }

    static void measureWithLog(Path directory) throws IOException {
        measure(
                directory,
                WORKLOADS.subList(0, 3).stream()
                        .filter(work -> work.command.equals("SET"))
                        .toList(),
                ", logged with `everysec`",
                "--appendonly",
                "yes");
    }

    private static void measure(Path directory, List<Workload> workloads, String note, String... flags)
            throws IOException {
        try (ServerProcess thaw = Contender.THAW.start(Files.createTempDirectory(directory, "thaw"), flags);
                ServerProcess redis = Contender.REDIS.start(Files.createTempDirectory(directory, "redis"), flags)) {
            thaw.connect().close();
            redis.connect().close();
            for (Workload workload : workloads) {
                Row row = new Row(
                        "%s, %d client%s, pipeline %d"
                                        .formatted(
                                                workload.command,
                                                workload.clients,
                                                workload.clients == 1 ? "" : "s",
                                                workload.pipeline)
                                + note,
                        "%,.0f/s");
                for (int warmUp = 0; warmUp < 2; warmUp++) {
                    rate(thaw, workload);
                    rate(redis, workload);
                }
                for (int round = 0; round < Benchmark.ROUNDS; round++) {
                    row.add(Contender.THAW, rate(thaw, workload));
                    row.add(Contender.REDIS, rate(redis, workload));
                }
                row.print();
            }
        }
    }

    private static double rate(ServerProcess server, Workload workload) {
        String options = "redis-benchmark -h 127.0.0.1 -p %d -t %s -c %d -P %d -n %d -r 100000 -d 32 --csv"
                .formatted(server.port(), workload.command, workload.clients, workload.pipeline, workload.requests);
        Matcher rate = Pattern.compile("\"" + workload.command + "\",\"([\\d.]+)\"")
                .matcher(Programs.run(options.split(" ", -1)));
        return Double.parseDouble(rate.results().findFirst().orElseThrow().group(1));
    }
}
