package dev.thaw.benchmark;

import dev.thaw.Thaw;
import dev.thaw.testing.RespClient;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The time to start a server inside the benchmark's own JVM. */
final class Embedding {
    private static final int LATER_STARTS = 21;

    private Embedding() {}

    static void measure(Plan plan) {
        if (plan.rows().matcher("Embedded").find()) {
            List<Double> millis = Stream.generate(Embedding::millisToStart)
                    .limit(2 + LATER_STARTS)
                    .toList();
            System.out.printf(
                    Locale.ROOT,
                    "%nEmbedded: the first server %.0f ms, the second %.0f ms, the median of later ones %.0f ms%n",
                    millis.get(0),
                    millis.get(1),
                    Row.median(millis.subList(2, millis.size())));
        }
    }

    private static double millisToStart() {
        long start = System.nanoTime();
        try (Thaw thaw = Thaw.builder().start();
                RespClient client = new RespClient(thaw.port())) {
            client.expect("PING", "+PONG");
            return (System.nanoTime() - start) / 1e6;
        }
    }
}
