package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What some tests need beyond a JDK. A test without it is skipped with a notice; on CI a missing program fails it. */
public final class Prerequisites {
    private static final Path SAMPLES =
            Path.of("../shared/snapshots").toAbsolutePath().normalize();

    private Prerequisites() {}

    public static Path samples() {
        assumeWithNotice(Files.isDirectory(SAMPLES), "there are no sample snapshots at " + SAMPLES);
        return SAMPLES;
    }

    /** The path of a program on the PATH. */
    public static String program(String name) {
        Optional<String> found = find(name);
        assumeWithNotice(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }

    /** Debian's own Python, which need not be the first on the PATH. */
    public static String pythonWith(String module) {
        boolean found = Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", module));
        assertThat(found || !"true".equals(System.getenv("CI")))
                .as("python3-%s is installed", module)
                .isTrue();
        assumeWithNotice(found, "python3-" + module + " is not installed");
        return "/usr/bin/python3";
    }

    /** For a test that still has something to check without the program. */
    public static Optional<String> find(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
        if ("true".equals(System.getenv("CI"))) {
            assertThat(found).as("%s on the PATH", name).isPresent();
        }
        return found.map(Path::toString);
    }

    private static void assumeWithNotice(boolean condition, String otherwise) {
        if (!condition) {
            System.err.println("Skipping a test: " + otherwise + ".");
        }
        assumeTrue(condition, otherwise);
    }
}
