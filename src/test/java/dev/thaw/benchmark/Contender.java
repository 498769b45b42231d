package dev.thaw.benchmark;

import dev.thaw.testing.Peer;
import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A server to measure, started as a user would start it. */
record Contender(String name, Kind kind, String program, Map<String, String> environment, List<String> flags) {
    enum Kind {
        PEER,
        THAW,
        IDLE
    }

    private static final List<String> NO_SAVES = List.of("--save", "");

    static Contender peer(String name, Peer peer) {
        return new Contender(name, Kind.PEER, peer.program("server"), Map.of(), NO_SAVES);
    }

    static Contender thawOn(Path jdk) {
        String version =
                Programs.run(jdk.resolve("bin/java").toString(), "-version").replaceAll("(?s).*?\"([\\d.]+)\".*", "$1");
        return new Contender(
                "Thaw, JDK " + version,
                Kind.THAW,
                ServerProcess.LAUNCHER.toString(),
                Map.of("JAVA_HOME", jdk.toString()),
                NO_SAVES);
    }

    /** Thaw as another checkout builds it, which shows the effect of a change within one run. */
    static Contender thawLaunchedBy(Path launcher) {
        return new Contender(
                "Thaw in " + launcher.toAbsolutePath().getParent().getFileName(),
                Kind.THAW,
                launcher.toAbsolutePath().toString(),
                Map.of("JAVA_HOME", System.getProperty("java.home")),
                NO_SAVES);
    }

    static Contender idle() {
        return new Contender(
                "Idle server",
                Kind.IDLE,
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                Map.of(),
                List.of("-cp", System.getProperty("java.class.path"), IdleServer.class.getName()));
    }

    boolean isPeer() {
        return kind == Kind.PEER;
    }

    Contender withJavaOption(String option) {
        Map<String, String> more = new HashMap<>(environment);
        more.put("JAVA_OPTS", System.getenv().getOrDefault("JAVA_OPTS", "") + " " + option);
        return new Contender(name, kind, program, more, flags);
    }

    /** In a directory of its own, so that a save cannot replace the snapshot, which it loads into memory. */
    ServerProcess start(Optional<Path> snapshot, String... more) {
        Path directory = newDirectory();
        snapshot.ifPresent(file -> Unchecked.run(() -> link(directory.resolve("dump.rdb"), file)));
        return ServerProcess.start(
                program,
                directory,
                environment,
                Stream.concat(flags.stream(), Stream.of(more)).toArray(String[]::new));
    }

    /** Only Thaw can. */
    ServerProcess openInPlace(Path snapshot) {
        return ServerProcess.start(
                program, newDirectory(), environment, "open", snapshot.toString(), "--in-place", "yes");
    }

    /** A hard link, as a server that follows a symbolic one would save over its target. It cannot cross file systems. */
    private static void link(Path link, Path file) throws IOException {
        try {
            Files.createLink(link, file);
        } catch (FileSystemException failure) {
            throw new IOException("THAW_BENCHMARK_DATA must be on the file system of the checkout.", failure);
        }
    }

    private static Path newDirectory() {
        return Unchecked.get(() -> Files.createTempDirectory(Benchmark.SCRATCH, "server"));
    }
}
