package dev.thaw.benchmark;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * Prints the tables. An argument is the name of a part to run (all but {@code scale} by default), {@code rounds=N},
 * {@code rows=REGEX} for only the rows whose names hold a match, the home of a further JDK to run Thaw on, or the
 * launcher of another checkout.
 */
public final class Benchmark {
    static final Path SCRATCH = Path.of("target/benchmark/scratch").toAbsolutePath();

    private Benchmark() {}

    public static void main(String[] arguments) throws IOException {
        Plan plan = Plan.parse(arguments);
        System.out.println(Runtime.getRuntime().availableProcessors() + " cores");
        Files.createDirectories(SCRATCH);
        try {
            // This builds the jar and its archives, so that no measured launch does.
            Fleet.empty(plan.thaws()).close();
            // The launches of these two parts share the peers' rounds.
            if (plan.parts().contains(Plan.Part.LOADING) || plan.parts().contains(Plan.Part.IN_PLACE)) {
                Launching.measure(plan);
            }
            plan.parts().forEach(part -> measure(plan, part));
        } finally {
            try (Stream<Path> files = Files.walk(SCRATCH)) {
                files.sorted(Comparator.reverseOrder()).forEach(file -> Unchecked.run(() -> Files.delete(file)));
            }
        }
    }

    private static void measure(Plan plan, Plan.Part part) {
        switch (part) {
            case LOADING -> Embedding.measure(plan);
            case IN_PLACE -> InPlace.measure(plan);
            case SERVING -> Serving.measure(plan);
            case WARMING -> Warming.measure(plan);
            case WAITING -> Waiting.measure(plan);
            case TOOLS -> Inspecting.measure(plan);
            case CLUSTER -> Clustering.measure(plan);
            case SCALE -> Launching.measureAtScale(plan);
        }
    }
}
