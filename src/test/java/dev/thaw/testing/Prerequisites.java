package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What some tests need beyond a JDK. A test without it is skipped with a notice; on CI that fails it. */
public final class Prerequisites {
    private static final Path SHARED = Path.of("../shared").toAbsolutePath().normalize();

    private Prerequisites() {}

    public static Path samples() {
        return shared("snapshots");
    }

    /** A folder of outside sample files. */
    public static Path shared(String name) {
        Path folder = SHARED.resolve(name);
        require(Files.isDirectory(folder), "there are no samples at " + folder);
        return folder;
    }

    /** The path of a program below the folder that THAW_PEERS names. */
    static String peerProgram(Path relative) {
        Path program = Path.of(System.getenv().getOrDefault("THAW_PEERS", "target/peers"))
                .resolve(relative)
                .toAbsolutePath();
        require(Files.isExecutable(program), "there is no " + program + "; see docs/development.md");
        return program.toString();
    }

    /** The path of a program on the PATH. */
    public static String program(String name) {
        Optional<String> found = find(name);
        require(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }

    /** Debian's own Python, which need not be the first on the PATH. */
    public static String pythonWith(String module) {
        boolean found = Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", module));
        require(found, "python3-" + module + " is not installed");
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

    private static void require(boolean condition, String otherwise) {
        assertThat(condition || !"true".equals(System.getenv("CI")))
                .withFailMessage(otherwise)
                .isTrue();
        if (!condition) {
            System.err.println("Skipping a test: " + otherwise + ".");
        }
        assumeTrue(condition, otherwise);
    }
}
