package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.embedded.FreePorts;
import dev.thaw.testing.Contents;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Unchecked;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The processes of one cluster. */
final class ThawNodes implements AutoCloseable {
    static final Duration NODE_TIMEOUT = Duration.ofMillis(Long.getLong("nodeTimeout", 3000));

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Network network;
    private final Path directory;
    private final List<ThawNode> nodes = new ArrayList<>();
    private final List<ThawNode> made = new ArrayList<>();

    /** Nothing runs yet. */
    ThawNodes(Network network, Path directory, int count) {
        this.network = network;
        this.directory = directory;
        while (nodes.size() < count) {
            add();
        }
    }

    ThawNodes(Path directory, int count) {
        this(Network.loopback(), directory, count);
    }

    ThawNode add() {
        List<Integer> ports = Unchecked.get(() -> FreePorts.pick(2));
        if (made.stream().anyMatch(node -> ports.contains(node.port()) || ports.contains(node.busPort()))) {
            return add();
        }
        ThawNode node =
                new ThawNode(network.newHost(), ports.get(0), ports.get(1), directory.resolve("node" + made.size()));
        nodes.add(node);
        made.add(node);
        return node;
    }

    /** The nodes that are meant to be in the cluster. A test may take some out. */
    List<ThawNode> all() {
        return nodes;
    }

    ThawNode get(int index) {
        return nodes.get(index);
    }

    /** The flags that make a node one of these, and some more. */
    List<String> flags(String... more) {
        return Stream.concat(
                        Stream.of(
                                "--cluster-seeds",
                                nodes.stream().map(ThawNode::seed).collect(Collectors.joining(" ")),
                                "--cluster-node-timeout",
                                "" + NODE_TIMEOUT.toMillis()),
                        Stream.of(more))
                .toList();
    }

    ThawNodes start(String... more) {
        nodes.forEach(node -> node.start(flags(more)));
        awaitHealthy();
        return this;
    }

    /** Waits until all have one map with no failed node and no move, have loaded, and follow their primaries. */
    void awaitHealthy() {
        Eventually.holds(PATIENCE, () -> {
            Set<String> epochs = new HashSet<>();
            for (ThawNode node : nodes) {
                try (RespClient client = node.connect()) {
                    assertThat(client.call("CLUSTER INFO").text())
                            .as(node::log)
                            .contains(
                                    "cluster_state:ok",
                                    "cluster_moves:0",
                                    "cluster_known_nodes:" + nodes.size() + "\r");
                    assertThat(client.call("CLUSTER NODES").text()).doesNotContain("fail");
                    assertThat(client.call("INFO").text())
                            .as(node::log)
                            .contains("\nloading:0")
                            .doesNotContain("master_link_status:down");
                    epochs.add(node.info("current_epoch"));
                }
            }
            assertThat(epochs).hasSize(1);
        });
    }

    ThawNode ownerOf(int slot) {
        Reply range = nodes.get(0).call("CLUSTER SLOTS").items().stream()
                .filter(found ->
                        found.get(0).number() <= slot && slot <= found.get(1).number())
                .findAny()
                .orElseThrow();
        return withId(range.get(2).get(2).text());
    }

    ThawNode ownerOf(String key) {
        return ownerOf(HashSlot.of(Bytes.of(key)));
    }

    List<String> listAt(String key) {
        return ownerOf(key).call("LRANGE " + key + " 0 -1").items().stream()
                .map(Reply::text)
                .toList();
    }

    List<ThawNode> primaries() {
        return nodes.stream()
                .filter(node -> node.call("ROLE").get(0).text().equals("master"))
                .toList();
    }

    ThawNode replicaOf(ThawNode primary) {
        return withId(
                primary.call("CLUSTER REPLICAS " + primary.id()).get(0).text().split(" ", -1)[0]);
    }

    ThawNode coordinator() {
        return withId(nodes.get(0).info("coordinator"));
    }

    /** The keys of all primaries, each of which must be on its slot's owner. */
    List<JsonNode> contents() {
        List<JsonNode> all = new ArrayList<>();
        for (ThawNode primary : primaries()) {
            try (RespClient client = primary.connect()) {
                List<JsonNode> own = Contents.of(client);
                client.expect("DBSIZE", ":" + own.size());
                all.addAll(own);
            }
        }
        return all;
    }

    @Override
    public void close() {
        made.forEach(ThawNode::close);
        network.close();
    }

    private ThawNode withId(String id) {
        return nodes.stream().filter(node -> node.id().equals(id)).findAny().orElseThrow();
    }
}
