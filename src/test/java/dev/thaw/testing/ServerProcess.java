package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A server in a process of its own, on a free loopback port: Thaw through its launcher, or a real Redis. */
public final class ServerProcess implements AutoCloseable {
    public static final Path LAUNCHER = Path.of("your_program.sh").toAbsolutePath();

    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Process process;
    private final int port;
    private final Path log;

    private ServerProcess(String program, Path directory, Map<String, String> environment, String... flags) {
        port = freePort();
        log = Unchecked.get(() -> Files.createTempFile("server", ".log"));
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(List.of(flags));
        command.addAll(List.of("--port", String.valueOf(port), "--bind", "127.0.0.1"));
        ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
        builder.environment().putAll(environment);
        process = Unchecked.get(builder.redirectErrorStream(true).redirectOutput(log.toFile())::start);
    }

    public static ServerProcess start(
            String program, Path directory, Map<String, String> environment, String... flags) {
        return new ServerProcess(program, directory, environment, flags);
    }

    public static ServerProcess thaw(Path directory, String... flags) {
        return start(LAUNCHER.toString(), directory, Map.of(), flags);
    }

    public static ServerProcess redis(Path directory, String... flags) {
        String[] all = Stream.concat(Stream.of("--save", ""), Stream.of(flags)).toArray(String[]::new);
        return start(Prerequisites.program("redis-server"), directory, Map.of(), all);
    }

    public static int freePort() {
        return Unchecked.get(() -> {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            }
        });
    }

    public int port() {
        return port;
    }

    public Process process() {
        return process;
    }

    public String log() {
        return Unchecked.get(() -> Files.readString(log));
    }

    /** Waits until the server has loaded. */
    public RespClient connect() {
        awaitPong();
        RespClient client = new RespClient(port);
        // Another program may have taken the port since it was found free.
        assertThat(client.call("INFO server").text()).as(this::log).contains("process_id:" + process.pid() + "\r\n");
        return client;
    }

    /** A server answers PING only once it has loaded. */
    public void awaitPong() {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (process.isAlive() && System.nanoTime() < deadline) {
            try (RespClient probe = new RespClient(port)) {
                Reply reply = probe.call("PING");
                while (reply.type() == '-' && System.nanoTime() < deadline) {
                    pause();
                    reply = probe.call("PING");
                }
                if (reply.text().equals("PONG")) {
                    return;
                }
            } catch (IllegalStateException notListeningYet) {
                pause();
            }
        }
        throw new AssertionError("The server did not come up:\n" + log());
    }

    private void pause() {
        Unchecked.run(() -> process.waitFor(10, TimeUnit.MILLISECONDS));
    }

    public int awaitExit() {
        assertThat(Unchecked.get(() -> process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)))
                .as("has exited")
                .isTrue();
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroyForcibly();
        awaitExit();
        Unchecked.run(() -> Files.delete(log));
    }
}
