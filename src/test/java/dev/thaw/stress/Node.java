package dev.thaw.stress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** One life of a server with a heap of 256 MB, which may end only by a signal of the test's. */
record Node(String role, ServerProcess server) implements AutoCloseable {
    enum Signal {
        TERM,
        KILL
    }

    static Node start(String role, Path directory, String... flags) {
        // With no threshold, clients wait for a slow script where they would get BUSY.
        String[] all = Stream.concat(Stream.of("--dir", ".", "--busy-reply-threshold", "0"), Stream.of(flags))
                .toArray(String[]::new);
        Map<String, String> environment = Map.of("JAVA_OPTS", "-Xmx256m");
        return new Node(role, ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, environment, all));
    }

    void awaitLoaded() {
        server.connect().close();
    }

    String call(String line) {
        try (Wire wire = new Wire(server)) {
            return wire.call(line).text();
        }
    }

    void assertWell() {
        assertThat(server.process().isAlive())
                .as(() -> "The " + role + " exited unasked, with " + server.awaitExit())
                .isTrue();
        assertCleanLog();
    }

    void stop(Signal signal) {
        assertWell();
        if (signal == Signal.KILL) {
            server.process().destroyForcibly();
            server.awaitExit();
        } else {
            server.process().destroy();
            assertThat(server.awaitExit())
                    .as("the %s's status after SIGTERM", role)
                    .isZero();
        }
        assertCleanLog();
    }

    private void assertCleanLog() {
        assertThat(server.log()
                        .lines()
                        .filter(line -> line.matches("\\s+at .*|.*OutOfMemoryError.*"))
                        .limit(12))
                .as("stack traces in the %s's log", role)
                .isEmpty();
    }

    @Override
    public void close() {
        server.close();
    }
}
