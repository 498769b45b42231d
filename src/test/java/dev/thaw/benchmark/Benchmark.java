package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Prints the table. The arguments may name the parts to run: {@code serving}, {@code loading}, {@code saving}. */
public final class Benchmark {
    static final int ROUNDS = 5;

    private Benchmark() {}

    public static void main(String[] parts) throws IOException {
        // The first of these also builds the jar, so that no measured launch does.
        System.out.print(Programs.run(ServerProcess.LAUNCHER.toString(), "--version"));
        System.out.print(Programs.run("redis-server", "--version"));
        System.out.printf(
                "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
        Path directory = Files.createTempDirectory("benchmark");
        Row.printHeader();
        if (parts.length == 0 || List.of(parts).contains("serving")) {
            Serving.measure(directory);
        }
        if (parts.length == 0 || List.of(parts).contains("loading")) {
            Loading.measure(directory);
        }
        if (parts.length == 0 || List.of(parts).contains("saving")) {
            Saving.measure(directory);
            Serving.measureWithLog(directory);
        }
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder()).forEach(file -> Unchecked.run(() -> Files.delete(file)));
        }
    }
}
