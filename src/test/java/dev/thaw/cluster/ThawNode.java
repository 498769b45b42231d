package dev.thaw.cluster;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Programs;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One node of a cluster as a process, over any number of restarts. Its directory and its log stay. */
final class ThawNode implements AutoCloseable {
    // Many JVMs share two cores here, and none runs long enough to repay the optimising compiler.
    private static final String LIGHT_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ";
    private static final int CONNECT_TIMEOUT_MILLIS = 5000;

    private final Network.Host host;
    private final int port;
    private final int busPort;
    private final Path directory;
    private List<String> flags = List.of();
    private String heap = "-Xmx256m";
    private @Nullable Process process;

    ThawNode(Network.Host host, int port, int busPort, Path directory) {
        this.host = host;
        this.port = port;
        this.busPort = busPort;
        this.directory = Unchecked.get(() -> Files.createDirectories(directory));
    }

    Network.Host host() {
        return host;
    }

    int port() {
        return port;
    }

    int busPort() {
        return busPort;
    }

    Path directory() {
        return directory;
    }

    String seed() {
        return host.ip() + ":" + busPort;
    }

    ThawNode withHeap(String option) {
        heap = option;
        return this;
    }

    void start(List<String> given) {
        flags = given;
        restart();
    }

    void restart() {
        List<String> command = new ArrayList<>(host.launcher());
        command.addAll(List.of(
                ServerProcess.LAUNCHER.toString(),
                "--bind",
                host.ip(),
                "--port",
                "" + port,
                "--cluster-port",
                "" + busPort,
                "--dir",
                directory.toString(),
                "--cluster-enabled",
                "yes"));
        command.addAll(flags);
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(logFile().toFile()));
        builder.environment().put("JAVA_OPTS", LIGHT_JVM + heap);
        process = Unchecked.get(builder::start);
    }

    boolean isRunning() {
        return process != null && process.isAlive();
    }

    /** The signal is as {@code STOP}. */
    void signal(String name) {
        Programs.run("sh", "-c", "kill -" + name + " " + requireNonNull(process).pid());
    }

    int awaitExit() {
        assertThat(Unchecked.get(() -> requireNonNull(process).waitFor(1, TimeUnit.MINUTES)))
                .as(this::log)
                .isTrue();
        return requireNonNull(process).exitValue();
    }

    void kill() {
        if (process != null) {
            process.destroyForcibly();
            awaitExit();
        }
    }

    RespClient connect() {
        return new RespClient(Unchecked.get(() -> {
            Socket socket = new Socket();
            socket.connect(new InetSocketAddress(host.ip(), port), CONNECT_TIMEOUT_MILLIS);
            return socket;
        }));
    }

    Reply call(String line) {
        try (RespClient client = connect()) {
            return client.call(line);
        }
    }

    /** A field of CLUSTER INFO, without its prefix. */
    String info(String field) {
        return call("CLUSTER INFO").text().replaceAll("(?s).*cluster_" + field + ":(\\S*).*", "$1");
    }

    String id() {
        return call("CLUSTER MYID").text();
    }

    String log() {
        return Unchecked.get(() -> Files.readString(logFile()));
    }

    @Override
    public void close() {
        kill();
    }

    @Override
    public String toString() {
        return host.ip() + ":" + port;
    }

    private Path logFile() {
        return directory.resolveSibling(directory.getFileName() + ".log");
    }
}
