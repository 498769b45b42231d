package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Peer;
import dev.thaw.testing.Unchecked;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tools, from launch to exit, each beside Redis's redis-check-rdb on the same file. */
final class Inspecting {
    private Inspecting() {}

    static void measure(Plan plan) {
        Contender checker = new Contender(
                "`redis-check-rdb` 8.8", Contender.Kind.PEER, Peer.REDIS_88.program("check-rdb"), Map.of(), List.of());
        Table table = new Table(
                "Tools",
                Stream.concat(Stream.of(checker), plan.thaws().stream()).toList());
        for (DataSet data : List.of(DataSet.STRINGS, DataSet.MIXED)) {
            Map<String, Row> rows = new LinkedHashMap<>();
            Stream.of("check", "info", "export")
                    .forEach(tool -> rows.put(tool, Row.cost("`" + tool + "`, " + data, "%.2f s")));
            rows.values().removeIf(row -> !plan.wants(row));
            if (!rows.isEmpty()) {
                plan.inRounds(
                        3,
                        () -> measureRound(
                                checker, plan.thaws(), rows, data.file().toString()));
                rows.values().forEach(table::print);
            }
        }
    }

    private static void measureRound(Contender checker, List<Contender> thaws, Map<String, Row> rows, String file) {
        double checked = secondsOf(checker, file);
        rows.forEach((tool, row) -> {
            row.add(checker, checked);
            thaws.forEach(thaw -> row.add(thaw, secondsOf(thaw, tool, file)));
        });
    }

    private static double secondsOf(Contender contender, String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of(contender.program()), Stream.of(arguments))
                        .toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().putAll(contender.environment());
        return Unchecked.get(() -> {
            long start = System.nanoTime();
            Process process = builder.start();
            String complaints = new String(process.getErrorStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(complaints).isZero();
            return (System.nanoTime() - start) / 1e9;
        });
    }
}
