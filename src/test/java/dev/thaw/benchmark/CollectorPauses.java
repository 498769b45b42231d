package dev.thaw.benchmark;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** The longest pause in the JVM's own log while the mixed data is overwritten and grows. The load's pauses do not count. */
final class CollectorPauses {
    private static final Duration WRITING = Duration.ofSeconds(20);
    private static final Pattern PAUSE = Pattern.compile("Pause .* ([\\d.]+)ms");

    private CollectorPauses() {}

    static Row measure(Plan plan) {
        Row row = Row.cost("Longest collector pause, mixed, in " + WRITING.toSeconds() + " s of writes", "%.1f ms");
        if (plan.wants(row)) {
            Traffic traffic = new Traffic(Workload.MIXED_WRITES, 50, 16);
            plan.thaws().forEach(thaw -> row.add(thaw, Unchecked.get(() -> longestMillis(thaw, traffic))));
        }
        return row;
    }

    private static double longestMillis(Contender thaw, Traffic traffic) throws IOException {
        Requests requests = traffic.workload().requests();
        Path log = Files.createTempDirectory(Benchmark.SCRATCH, "collector").resolve("gc.log");
        try (Fleet fleet = Fleet.loaded(List.of(thaw.withJavaOption("-Xlog:gc:file=" + log)), DataSet.MIXED)) {
            int ofTheLoad = Files.readString(log).length();
            fleet.forEach((logging, server) -> traffic.run(server, requests, WRITING));
            return PAUSE.matcher(Files.readString(log).substring(ofTheLoad))
                    .results()
                    .mapToDouble(pause -> Double.parseDouble(pause.group(1)))
                    .max()
                    .orElse(0);
        }
    }
}
