package dev.thaw.family.admin.cluster;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.client.Client;
import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.command.Arguments;
import dev.thaw.command.Category;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.family.data.support.Waits;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** CLUSTER, and the commands by which a client says how it is to be routed. */
public final class ClusterCommands {
    interface Handler {
        void run(ServerCall call, ClusterState cluster);
    }

    public static final Family FAMILY = Family.of(
            Group.CLUSTER,
            command("CLUSTER")
                    .summary("Describes and changes the cluster.")
                    .subcommands(TopologyCommands.all())
                    .subcommands(slotQueries())
                    .subcommands(OperatorCommands.all())
                    .subcommands(PeerCommands.all()),
            mode("READONLY", client -> client.set(Client.Flag.READS_REPLICA, true))
                    .flags(LOADING, STALE)
                    .summary("Lets a replica answer this connection's reads."),
            mode("READWRITE", client -> client.set(Client.Flag.READS_REPLICA, false))
                    .flags(LOADING, STALE)
                    .summary("Undoes READONLY."),
            mode("ASKING", client -> {}).summary("Does nothing, since slots move whole and no client is told ASK."));

    private static final int KEYS_PER_SCAN = 1024;

    private ClusterCommands() {}

    /** Starts the declaration of a command that is refused outside cluster mode. */
    static CommandBuilder inCluster(String name, String syntax, int arity, Handler handler) {
        return command(name, syntax)
                .arity(arity)
                .handler(onServer(call -> handler.run(
                        call,
                        call.server()
                                .cluster()
                                .orElseThrow(
                                        () -> CommandException.of("This instance has cluster support disabled")))));
    }

    static int nextSlot(Arguments args) {
        return (int) args.nextLong(0, HashSlot.COUNT - 1, "Invalid or out of range slot");
    }

    /** Reads a node's id, or its address as {@code host:port}. */
    static Node nextNode(Arguments args, ClusterState cluster) {
        return nextNode(args, cluster, false);
    }

    /** A dead node and its replacement may share an address, and the caller says which of the two it means. */
    static Node nextNode(Arguments args, ClusterState cluster, boolean prefersFailed) {
        String name = args.next().latin1();
        ClusterMap map = cluster.map();
        return map.node(name)
                .or(() -> map.nodes().stream()
                        .filter(node -> node.toString().equals(name))
                        .max(Comparator.comparing(node -> node.isFailed() == prefersFailed)))
                .orElseThrow(() ->
                        CommandException.of("Unknown node " + name.substring(0, Math.min(128, name.length()))));
    }

    /** Answers OK once a condition holds, which is tried at every tick. */
    static void okOnce(ServerCall call, Duration timeout, BooleanSupplier isDone) {
        call.serveOrBlock(
                Waits.keyless(timeout),
                () -> {
                    boolean done = isDone.getAsBoolean();
                    if (done) {
                        call.reply().ok();
                    }
                    return done;
                },
                () -> call.replyWithError(
                        CommandException.withCode("TRYAGAIN", "The cluster has not got that far yet")));
    }

    private static CommandBuilder mode(String name, Consumer<Client> change) {
        return inCluster(name, "", 1, (call, cluster) -> {
                    change.accept(call.client());
                    call.reply().ok();
                })
                .flags(FAST)
                .categories(Category.CONNECTION);
    }

    private static List<CommandBuilder> slotQueries() {
        return List.of(
                inCluster(
                                "KEYSLOT",
                                "key",
                                3,
                                (call, cluster) -> call.reply()
                                        .integer(HashSlot.of(call.args().next())))
                        .flags(STALE)
                        .summary("Gives the slot of a key."),
                inCluster("COUNTKEYSINSLOT", "slot", 3, (call, cluster) -> countKeys(call))
                        .flags(STALE)
                        .summary("Counts this node's keys in a slot, by a walk over all keys."),
                inCluster("GETKEYSINSLOT", "slot count", 4, (call, cluster) -> listKeys(call))
                        .flags(STALE)
                        .summary("Lists some of this node's keys in a slot, by a walk over all keys."));
    }

    private static void countKeys(ServerCall call) {
        long slot = call.args().nextLong();
        CommandException.check(slot >= 0 && slot < HashSlot.COUNT, "Invalid slot");
        long[] count = {0};
        walk(call.db(), slot, key -> count[0]++, () -> true);
        call.reply().integer(count[0]);
    }

    private static void listKeys(ServerCall call) {
        long slot = call.args().nextLong();
        long limit = call.args().nextLong();
        CommandException.check(slot >= 0 && slot < HashSlot.COUNT && limit >= 0, "Invalid slot or number of keys");
        List<Bytes> keys = new ArrayList<>();
        walk(
                call.db(),
                slot,
                key -> {
                    call.db().memory().reserve(key.length() + (long) Request.WEIGHT_OF_WORD);
                    keys.add(key);
                },
                () -> keys.size() < limit);
        call.reply().bulks(keys.subList(0, (int) Math.min(limit, keys.size())));
    }

    private static void walk(Database db, long slot, Consumer<Bytes> visitor, BooleanSupplier wantsMore) {
        long cursor = 0;
        do {
            cursor = db.scan(cursor, KEYS_PER_SCAN, key -> {
                if (HashSlot.of(key) == slot) {
                    visitor.accept(key);
                }
            });
        } while (cursor != 0 && wantsMore.getAsBoolean());
    }
}
