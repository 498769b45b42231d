package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A server to measure, started as a user would start it. */
record Contender(String name, String program, Map<String, String> environment, List<String> flags) {
    static final Contender REDIS = new Contender("Redis", "redis-server", Map.of(), List.of("--save", ""));

    static Contender thawOn(Path jdk) {
        String version =
                Programs.run(jdk.resolve("bin/java").toString(), "-version").replaceAll("(?s).*?\"([\\d.]+)\".*", "$1");
        return new Contender(
                "Thaw, JDK " + version,
                ServerProcess.LAUNCHER.toString(),
                Map.of("JAVA_HOME", jdk.toString()),
                List.of("--save", ""));
    }

    /** Thaw as another checkout builds it, which shows the effect of a change within one run. */
    static Contender thawLaunchedBy(Path launcher) {
        return new Contender(
                "Thaw in " + launcher.toAbsolutePath().getParent().getFileName(),
                launcher.toAbsolutePath().toString(),
                Map.of("JAVA_HOME", System.getProperty("java.home")),
                List.of("--save", ""));
    }

    /** jedis-mock on the benchmark's own JDK. */
    static Contender jedisMock() {
        String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
        return new Contender(
                "jedis-mock",
                java,
                Map.of(),
                List.of("-cp", System.getProperty("java.class.path"), JedisMock.class.getName()));
    }

    ServerProcess start(Path directory, String... more) {
        return ServerProcess.start(
                program,
                directory,
                environment,
                Stream.concat(flags.stream(), Stream.of(more)).toArray(String[]::new));
    }
}
