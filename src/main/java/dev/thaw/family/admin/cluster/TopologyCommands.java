package dev.thaw.family.admin.cluster;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.family.admin.cluster.ClusterCommands.inCluster;
import static dev.thaw.family.admin.cluster.ClusterCommands.nextNode;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.SlotRange;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.cluster.node.SlotExport;
import dev.thaw.command.CommandBuilder;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The map, in the forms in which clients and tools ask for it. */
final class TopologyCommands {
    private record Range(SlotRange slots, Node owner) {}

    private TopologyCommands() {}

    static List<CommandBuilder> all() {
        return List.of(
                query("INFO", TopologyCommands::info).summary("Sums up the state of the cluster."),
                query(
                                "MYID",
                                (call, cluster) ->
                                        call.reply().bulk(cluster.myself().id()))
                        .summary("Gives this node's id."),
                query("NODES", TopologyCommands::nodes).summary("Lists the nodes, one a line."),
                query("SLOTS", TopologyCommands::slots)
                        .summary("Lists the ranges of slots, with the nodes that serve them."),
                query("SHARDS", TopologyCommands::shards)
                        .summary("Lists the primaries, with their slots and replicas."),
                query("GETSLOTMIGRATIONS", TopologyCommands::moves)
                        .flags(ADMIN)
                        .summary("Lists the moves that are under way, and the last that are over."),
                inCluster("REPLICAS", "node", 3, TopologyCommands::replicas)
                        .flags(ADMIN, STALE)
                        .summary("Lists a primary's replicas."),
                inCluster("SLAVES", "node", 3, TopologyCommands::replicas)
                        .flags(ADMIN, STALE)
                        .summary("Is the older name of REPLICAS."));
    }

    private static CommandBuilder query(String name, ClusterCommands.Handler handler) {
        return inCluster(name, "", 2, handler).flags(LOADING, STALE);
    }

    private static void info(ServerCall call, ClusterState cluster) {
        ClusterMap map = cluster.map();
        int assigned =
                map.nodes().stream().mapToInt(node -> node.slots().size()).sum();
        int failed = map.nodes().stream()
                .filter(Node::isFailed)
                .mapToInt(node -> node.slots().size())
                .sum();
        StringBuilder text = new StringBuilder();
        BiConsumer<String, Object> field = (name, value) ->
                text.append("cluster_").append(name).append(':').append(value).append("\r\n");
        field.accept("state", cluster.isUp(call.server().time().nanos()) ? "ok" : "fail");
        field.accept("slots_assigned", assigned);
        field.accept("slots_ok", assigned - failed);
        field.accept("slots_pfail", 0);
        field.accept("slots_fail", failed);
        field.accept("known_nodes", map.nodes().size());
        field.accept(
                "size",
                map.nodes().stream().filter(node -> !node.slots().isEmpty()).count());
        field.accept("current_epoch", map.epoch());
        field.accept("my_epoch", primaryOf(cluster.myself(), map).epoch());
        field.accept(
                "moves", map.moves().stream().filter(move -> !move.isOver()).count());
        field.accept(
                "slots_moving",
                map.runningMoves().stream()
                        .mapToInt(move -> move.slots().size())
                        .sum());
        field.accept("coordinator", cluster.coordinator());
        call.reply().verbatim(Bytes.of(text.toString()));
    }

    private static void nodes(ServerCall call, ClusterState cluster) {
        Stream<Node> nodes = Stream.concat(cluster.map().nodes().stream(), Stream.of(cluster.myself()))
                .distinct();
        call.reply()
                .verbatim(Bytes.of(
                        nodes.map(node -> lineOf(node, call, cluster) + "\n").collect(Collectors.joining())));
    }

    private static void replicas(ServerCall call, ClusterState cluster) {
        Node primary = nextNode(call.args(), cluster);
        check(primary.isPrimary(), "The specified node is not a master");
        call.reply()
                .bulks(cluster.map().replicasOf(primary).stream()
                        .map(node -> Bytes.of(lineOf(node, call, cluster)))
                        .toList());
    }

    private static String lineOf(Node node, ServerCall call, ClusterState cluster) {
        Identity identity = node.identity();
        boolean isMyself = node.id().equals(cluster.myself().id());
        return String.join(
                        " ",
                        node.id(),
                        cluster.ipOf(node, call.client()) + ":" + identity.port() + "@" + identity.busPort()
                                + (identity.hostname().isEmpty() ? "" : "," + identity.hostname()),
                        (isMyself ? "myself," : "")
                                + (node.isPrimary() ? "master" : "slave")
                                + (node.isFailed() ? ",fail" : ""),
                        node.primary().orElse("-"),
                        "0 0 " + primaryOf(node, cluster.map()).epoch(),
                        node.isFailed() && !isMyself ? "disconnected" : "connected",
                        node.slots().toString().replace(',', ' '))
                .strip();
    }

    private static void slots(ServerCall call, ClusterState cluster) {
        List<Range> ranges = cluster.map().nodes().stream()
                .flatMap(node -> node.slots().ranges().stream().map(range -> new Range(range, node)))
                .sorted(Comparator.comparingInt(range -> range.slots().first()))
                .toList();
        ReplyWriter reply = call.reply().array(ranges.size());
        for (Range range : ranges) {
            List<Node> replicas = cluster.map().liveReplicasOf(range.owner());
            reply.array(3L + replicas.size())
                    .integer(range.slots().first())
                    .integer(range.slots().last());
            Stream.concat(Stream.of(range.owner()), replicas.stream())
                    .forEach(node -> describeEndpoint(node, call, cluster));
        }
    }

    // The map at the end has whichever of the address and the name is not the endpoint.
    private static void describeEndpoint(Node node, ServerCall call, ClusterState cluster) {
        String preferred = call.setting(ClusterDirectives.PREFERRED_ENDPOINT_TYPE);
        Map<String, String> others = new LinkedHashMap<>();
        others.put("ip", cluster.ipOf(node, call.client()));
        others.put("hostname", node.identity().hostname());
        others.entrySet()
                .removeIf(other ->
                        other.getKey().equals(preferred) || other.getValue().isEmpty());
        ReplyWriter reply = call.reply()
                .array(4)
                .bulkOrNil(cluster.endpointOf(node, call.client()).map(Bytes::of));
        reply.integer(node.identity().port()).bulk(node.id()).map(others.size());
        others.forEach((name, value) -> reply.bulk(name).bulk(value));
    }

    private static void shards(ServerCall call, ClusterState cluster) {
        List<Node> primaries = cluster.map().primaries();
        ReplyWriter reply = call.reply().array(primaries.size());
        for (Node primary : primaries) {
            List<SlotRange> ranges = primary.slots().ranges();
            List<Node> replicas = cluster.map().replicasOf(primary);
            reply.map(2).bulk("slots").array(2L * ranges.size());
            ranges.forEach(range -> reply.integer(range.first()).integer(range.last()));
            reply.bulk("nodes").array(1L + replicas.size());
            Stream.concat(Stream.of(primary), replicas.stream()).forEach(node -> describeMember(node, call, cluster));
        }
    }

    private static void describeMember(Node node, ServerCall call, ClusterState cluster) {
        String hostname = node.identity().hostname();
        ReplyWriter reply =
                call.reply().map(hostname.isEmpty() ? 7 : 8).bulk("id").bulk(node.id());
        reply.bulk(ClusterDirectives.announcesTls(call.server().settings()) ? "tls-port" : "port")
                .integer(node.identity().port());
        reply.bulk("ip").bulk(cluster.ipOf(node, call.client()));
        reply.bulk("endpoint").bulk(cluster.endpointOf(node, call.client()).orElse(""));
        if (!hostname.isEmpty()) {
            reply.bulk("hostname").bulk(hostname);
        }
        reply.bulk("role").bulk(node.isPrimary() ? "master" : "replica");
        reply.bulk("replication-offset")
                .integer(
                        node.id().equals(cluster.myself().id())
                                ? call.server().replication().offset()
                                : 0);
        reply.bulk("health").bulk(node.isFailed() ? "fail" : "online");
    }

    private static void moves(ServerCall call, ClusterState cluster) {
        ReplyWriter reply = call.reply().array(cluster.map().moves().size());
        for (Move move : cluster.map().moves()) {
            Optional<SlotExport> export =
                    cluster.export().filter(found -> found.move().id().equals(move.id()));
            reply.map(export.isPresent() ? 9 : 7).bulk("name").bulk(move.id());
            reply.bulk("operation").bulk(move.target().equals(cluster.myself().id()) ? "IMPORT" : "EXPORT");
            reply.bulk("slot_ranges")
                    .bulk(move.slots().ranges().stream()
                            .map(SlotRange::toString)
                            .collect(Collectors.joining(" ")));
            reply.bulk("source_node").bulk(move.source()).bulk("target_node").bulk(move.target());
            reply.bulk("state").bulk(Bytes.of(move.state().name()).toLowerCase());
            reply.bulk("message").bulk(Bytes.of(move.message()));
            export.ifPresent(found -> reply.bulk("step")
                    .bulk(Bytes.of(found.step().name()).toLowerCase())
                    .bulk("keys_sent")
                    .integer(found.sentKeys()));
        }
    }

    private static Node primaryOf(Node node, ClusterMap map) {
        return node.primary().flatMap(map::node).orElse(node);
    }
}
