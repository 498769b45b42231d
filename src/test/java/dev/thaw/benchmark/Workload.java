package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A run of redis-benchmark. */
record Workload(String title, int clients, int pipeline, int requests, List<String> options) {
    record Result(double perSecond, double percentile99Millis) {}

    /** One of its own tests, over 100,000 keys with values of 32 bytes. */
    static Workload of(String test, int clients, int pipeline, int requests) {
        return new Workload(test, clients, pipeline, requests, List.of("-r", "100000", "-d", "32", "-t", test));
    }

    String description() {
        return String.format(
                Locale.ROOT,
                "%s, %,d client%s%s",
                title,
                clients,
                clients == 1 ? "" : "s",
                pipeline == 1 ? "" : ", pipeline " + pipeline);
    }

    Result runOn(ServerProcess server) {
        String command = "redis-benchmark -h 127.0.0.1 -p %d -c %d -P %d -n %d --csv"
                .formatted(server.port(), clients, pipeline, requests);
        String output = Programs.run(Stream.concat(Stream.of(command.split(" ", -1)), options.stream())
                .toArray(String[]::new));
        // The last line ends: requests a second, then the mean, least, 50th, 95th, 99th and greatest latency.
        String[] figures = output.strip().replace("\"", "").split(",", -1);
        return new Result(
                Double.parseDouble(figures[figures.length - 7]), Double.parseDouble(figures[figures.length - 2]));
    }
}
