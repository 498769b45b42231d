package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Prints the tables. An argument is the name of a part to run, the home of a further JDK to run Thaw on, or the
 * launcher of another checkout.
 */
public final class Benchmark {
    static final int ROUNDS = 5;
    static final Path SCRATCH = Path.of("target/benchmark/scratch").toAbsolutePath();

    private interface Part {
        void measure(List<Contender> contenders) throws IOException;
    }

    private Benchmark() {}

    public static void main(String[] arguments) throws IOException {
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("loading", Loading::measure);
        parts.put("serving", Serving::measure);
        parts.put("waiting", Waiting::measure);
        parts.put("tools", Inspecting::measure);
        parts.put("scale", Loading::measureAtScale);

        List<Contender> contenders = new ArrayList<>(List.of(Contender.REDIS));
        Stream.concat(
                        Stream.of(System.getProperty("java.home")),
                        Stream.of(arguments).filter(word -> !parts.containsKey(word)))
                .map(Path::of)
                .map(path -> Files.isDirectory(path) ? Contender.thawOn(path) : Contender.thawLaunchedBy(path))
                .forEach(contenders::add);
        if (Stream.of(arguments).anyMatch(parts::containsKey)) {
            parts.keySet().retainAll(List.of(arguments));
        }
        System.out.print(Programs.run("redis-server", "--version"));
        System.out.println(Runtime.getRuntime().availableProcessors() + " cores");
        for (Part part : parts.values()) {
            Files.createDirectories(SCRATCH);
            // This builds the jar and its archives, so that no measured launch does.
            new Fleet(contenders, Optional.empty()).close();
            part.measure(contenders);
            try (Stream<Path> files = Files.walk(SCRATCH)) {
                files.sorted(Comparator.reverseOrder()).forEach(file -> Unchecked.run(() -> Files.delete(file)));
            }
        }
    }
}
