package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tools, each beside redis-check-rdb on the same file. */
final class Inspecting {
    private Inspecting() {}

    static void measure(List<Contender> contenders) throws IOException {
        Row.printHeader("MB a second, beside `redis-check-rdb`", contenders);
        measure(contenders, "5 million small strings", DataSet.strings(Loading.KEYS));
        measure(contenders, "mixed", DataSet.mixed());
    }

    private static void measure(List<Contender> contenders, String data, Path file) throws IOException {
        Map<String, Row> rows = new LinkedHashMap<>();
        Stream.of("check", "info", "export")
                .forEach(tool -> rows.put(tool, new Row("`" + tool + "`, " + data, "%.0f")));
        for (int round = 0; round < 3; round++) {
            double checked = rateOf(Contender.REDIS, "redis-check-rdb", file);
            rows.forEach((tool, row) -> contenders.forEach(contender -> row.add(
                    contender,
                    contender.equals(Contender.REDIS)
                            ? checked
                            : rateOf(contender, contender.program() + " " + tool, file))));
        }
        rows.values().forEach(Row::print);
    }

    private static double rateOf(Contender contender, String command, Path file) {
        long start = System.nanoTime();
        Programs.run(
                "env",
                "JAVA_HOME=" + contender.environment().getOrDefault("JAVA_HOME", ""),
                "sh",
                "-c",
                command + " \"$0\" > /dev/null",
                file.toString());
        return file.toFile().length() * 1e3 / (System.nanoTime() - start);
    }
}
