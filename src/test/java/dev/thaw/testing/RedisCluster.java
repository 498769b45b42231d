package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real Redis Cluster of primaries alone. */
public final class RedisCluster implements AutoCloseable {
    private final List<ServerProcess> nodes = new ArrayList<>();

    /** Node {@code i} keeps its files in {@code directory/node<i>}. */
    public RedisCluster(Peer peer, Path directory, int primaries) {
        try {
            while (nodes.size() < primaries) {
                Path home = Unchecked.get(() -> Files.createDirectories(directory.resolve("node" + nodes.size())));
                nodes.add(peer.start(
                        home,
                        "--enable-debug-command",
                        "local",
                        "--repl-diskless-sync-delay",
                        "0",
                        "--cluster-enabled",
                        "yes",
                        "--cluster-port",
                        String.valueOf(ServerProcess.freePort())));
                nodes.get(nodes.size() - 1).awaitPong();
            }
            Programs.run(Stream.concat(
                            Stream.of(peer.program("cli"), "--cluster-yes", "--cluster", "create"),
                            nodes.stream().map(node -> "127.0.0.1:" + node.port()))
                    .toArray(String[]::new));
            for (ServerProcess node : nodes) {
                try (RespClient client = node.connect()) {
                    Eventually.holds(
                            () -> assertThat(client.call("CLUSTER INFO").text()).contains("cluster_state:ok"));
                }
            }
        } catch (RuntimeException | AssertionError failure) {
            close();
            throw failure;
        }
    }

    /** In the order of their slots. */
    public List<ServerProcess> nodes() {
        return nodes;
    }

    @Override
    public void close() {
        nodes.forEach(ServerProcess::close);
    }
}
