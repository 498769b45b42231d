package dev.thaw.benchmark;

import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A snapshot to measure with. It is kept for the next run, in {@code $THAW_BENCHMARK_DATA} or {@code target/benchmark}. */
enum DataSet {
    FEW_STRINGS("100,000 small strings", "strings-100000"),
    STRINGS("5 million small strings", "strings-5000000"),
    MIXED("mixed", "mixed"),
    MIXED_TENFOLD("mixed, ten times the size", "mixed-tenfold");

    static final int FEW_KEYS = 100_000;
    static final int MANY_KEYS = 5_000_000;

    private final String title;
    private final String folder;

    DataSet(String title, String folder) {
        this.title = title;
        this.folder = folder;
    }

    static String stringKey(int index) {
        return "k:" + String.valueOf(1_000_000_000_000L + index).substring(1);
    }

    /** The key of a string that it holds. */
    String sampleKey() {
        return switch (this) {
            case FEW_STRINGS, STRINGS -> stringKey(1);
            case MIXED, MIXED_TENFOLD -> "text:1";
        };
    }

    /** Writes the file if need be, and reads it, so that it is in the page cache. */
    Path file() {
        Path file = Path.of(System.getenv().getOrDefault("THAW_BENCHMARK_DATA", "target/benchmark"), folder, "dump.rdb")
                .toAbsolutePath();
        Unchecked.run(() -> {
            if (Files.notExists(file)) {
                Files.createDirectories(file.getParent());
                write(file);
            }
            try (InputStream in = Files.newInputStream(file)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        });
        return file;
    }

    private void write(Path file) throws IOException {
        switch (this) {
            case FEW_STRINGS -> SeededSnapshot.strings(file, FEW_KEYS);
            case STRINGS -> SeededSnapshot.strings(file, MANY_KEYS);
            case MIXED -> SeededSnapshot.mixed(file);
            case MIXED_TENFOLD -> RepeatedSnapshot.write(MIXED.file(), 10, file);
        }
    }

    @Override
    public String toString() {
        return title;
    }
}
