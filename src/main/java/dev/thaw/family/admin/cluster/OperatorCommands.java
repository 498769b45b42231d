package dev.thaw.family.admin.cluster;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_ASYNC_LOADING;
import static dev.thaw.command.Flag.NO_MULTI;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.family.admin.cluster.ClusterCommands.inCluster;
import static dev.thaw.family.admin.cluster.ClusterCommands.nextNode;
import static dev.thaw.family.admin.cluster.ClusterCommands.nextSlot;
import static dev.thaw.family.admin.cluster.ClusterCommands.okOnce;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.SlotRange;
import dev.thaw.cluster.control.Timing;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.Node;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.cluster.node.ClusterState;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.engine.ServerCall;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The commands that change the map. Each is answered once this node has a map with the change. */
final class OperatorCommands {
    private static final Duration MAP_PATIENCE = Duration.ofSeconds(10);

    private OperatorCommands() {}

    static List<CommandBuilder> all() {
        return List.of(
                change("FAILOVER", "[FORCE]", -2, OperatorCommands::failover)
                        .summary("Makes this replica the primary, with every write unless it is forced."),
                change(
                                "REBALANCE",
                                "",
                                2,
                                (call, cluster) -> ask(
                                        call,
                                        cluster,
                                        Change.of(
                                                Change.Kind.REBALANCE,
                                                cluster.myself().id(),
                                                false)))
                        .summary("Starts the moves that even out the slots among the primaries."),
                change("DRAIN", "[node]", -2, OperatorCommands::drain)
                        .summary("Starts the moves that take all slots from a primary, by default this one."),
                change(
                                "MIGRATESLOTS",
                                "SLOTSRANGE first last [first last ...] NODE node",
                                -7,
                                OperatorCommands::migrate)
                        .summary("Starts to move some of this node's slots to another."),
                change(
                                "CANCELSLOTMIGRATIONS",
                                "",
                                2,
                                (call, cluster) -> ask(
                                        call,
                                        cluster,
                                        Change.of(
                                                Change.Kind.CANCEL_MOVES,
                                                cluster.myself().id(),
                                                false)))
                        .summary("Cancels every move that is under way."),
                change(
                                "SETSLOT",
                                "slot <IMPORTING node | MIGRATING node | NODE node | STABLE>",
                                -4,
                                OperatorCommands::setSlot)
                        .summary(
                                "Serves redis-cli --cluster reshard: MIGRATING moves the whole slot before it answers."),
                change(
                                "REPLICATE",
                                "node",
                                3,
                                (call, cluster) -> ask(
                                        call,
                                        cluster,
                                        new Change(
                                                Change.Kind.REPLICATE,
                                                cluster.myself().id(),
                                                nextNode(call.args(), cluster).id(),
                                                SlotSet.NONE,
                                                false)))
                        .summary("Makes this node, which has no slots, the replica of a primary."),
                change("FORGET", "node [FORCE]", -3, OperatorCommands::forget)
                        .summary(
                                "Removes a drained or dead node for good. FORCE gives up the keys of a dead one that has no replica."),
                admin("ADDSLOTS", "slot [slot ...]", -3, OperatorCommands::addSlots)
                        .summary("Does nothing on a node that is alone, which has every slot already."),
                admin("ADDSLOTSRANGE", "first last [first last ...]", -4, OperatorCommands::addSlots)
                        .summary("Does as ADDSLOTS."),
                admin("MEET", "ip port [cluster-port]", -4, OperatorCommands::refuse)
                        .summary("Is refused, since nodes meet through cluster-seeds."),
                admin("SET-CONFIG-EPOCH", "epoch", 3, OperatorCommands::refuse).summary("Is refused, as MEET is."),
                admin("SAVECONFIG", "", 2, (call, cluster) -> call.reply().ok())
                        .summary("Does nothing, since the map is always saved."));
    }

    private static CommandBuilder admin(String name, String syntax, int arity, ClusterCommands.Handler handler) {
        return inCluster(name, syntax, arity, handler).flags(ADMIN, STALE, NO_ASYNC_LOADING);
    }

    /** A change waits for the coordinator, which it could not do in a script or a transaction. */
    private static CommandBuilder change(String name, String syntax, int arity, ClusterCommands.Handler handler) {
        return admin(name, syntax, arity, handler).flags(NOSCRIPT, NO_MULTI);
    }

    private static void failover(ServerCall call, ClusterState cluster) {
        check(
                !call.args().accept("TAKEOVER"),
                "No node takes over without a majority; if most are gone for good, restore the files that are left into a new cluster");
        boolean isForced = call.args().accept("FORCE");
        call.args().expectEnd();
        check(!cluster.myself().isPrimary(), "You should send CLUSTER FAILOVER to a replica");
        boolean isPrimaryFailed = cluster.myself()
                .primary()
                .flatMap(cluster.map()::node)
                .filter(Node::isFailed)
                .isPresent();
        check(
                cluster.hasSynced() || isPrimaryFailed,
                "This replica has not got its master's data yet, and would destroy it");
        check(
                isForced || !call.server().replication().isStale(),
                "Master is down or failed, please use CLUSTER FAILOVER FORCE");
        ask(call, cluster, Change.of(Change.Kind.FAILOVER, cluster.myself().id(), isForced));
    }

    private static void drain(ServerCall call, ClusterState cluster) {
        Node node = call.args().hasNext() ? nextNode(call.args(), cluster) : cluster.myself();
        call.args().expectEnd();
        ask(call, cluster, Change.of(Change.Kind.DRAIN, node.id(), false));
    }

    private static void migrate(ServerCall call, ClusterState cluster) {
        Arguments args = call.args();
        checkSyntax(args.accept("SLOTSRANGE"));
        SlotSet slots = SlotSet.NONE;
        do {
            checkSyntax(args.remaining() >= 4);
            SlotRange range = new SlotRange(nextSlot(args), nextSlot(args));
            check(
                    range.first() <= range.last(),
                    "Start slot number " + range.first() + " is greater than end slot number " + range.last() + ".");
            slots = slots.plus(SlotSet.of(range));
        } while (!args.accept("NODE", 1));
        Node target = nextNode(args, cluster);
        check(!args.hasNext(), "Name one target at a time");
        ask(call, cluster, new Change(Change.Kind.MIGRATE, cluster.myself().id(), target.id(), slots, false));
    }

    private static void setSlot(ServerCall call, ClusterState cluster) {
        Arguments args = call.args();
        int slot = nextSlot(args);
        Bytes action = args.next();
        check(
                args.remaining() == (action.is("STABLE") ? 0 : 1)
                        && Stream.of("STABLE", "IMPORTING", "MIGRATING", "NODE").anyMatch(action::is),
                "Invalid CLUSTER SETSLOT action or number of arguments. Try CLUSTER HELP");
        if (action.is("STABLE") || action.is("IMPORTING")) {
            call.reply().ok();
            return;
        }
        String target = nextNode(args, cluster).id();
        BooleanSupplier hasMoved =
                () -> cluster.map().ownerOf(slot).map(Node::id).equals(Optional.of(target));
        if (action.is("NODE")) {
            okOnce(call, MAP_PATIENCE, hasMoved);
            return;
        }
        BooleanSupplier isRecorded = recording(
                cluster,
                new Change(
                        Change.Kind.MIGRATE,
                        cluster.myself().id(),
                        target,
                        SlotSet.of(new SlotRange(slot, slot)),
                        false));
        okOnce(call, Duration.ZERO, () -> {
            boolean isOver = isRecorded.getAsBoolean()
                    && cluster.map().runningMoves().stream()
                            .noneMatch(move -> move.slots().contains(slot));
            check(!isOver || hasMoved.getAsBoolean(), "The slot has not moved; CLUSTER GETSLOTMIGRATIONS says why");
            return isOver;
        });
    }

    // Tools send this to every node, since in Redis each forgets for itself.
    private static void forget(ServerCall call, ClusterState cluster) {
        if (cluster.map().forgotten().contains(call.args().peek().latin1())) {
            call.reply().ok();
            return;
        }
        Node node = nextNode(call.args(), cluster, true);
        boolean isForced = call.args().accept("FORCE");
        call.args().expectEnd();
        check(!node.id().equals(cluster.myself().id()), "I tried hard but I can't forget myself...");
        ask(call, cluster, Change.of(Change.Kind.FORGET, node.id(), isForced));
    }

    private static void addSlots(ServerCall call, ClusterState cluster) {
        if (!cluster.isAlone()) {
            refuse(call, cluster);
        }
        while (call.args().hasNext()) {
            nextSlot(call.args());
        }
        call.reply().ok();
    }

    private static void refuse(ServerCall call, ClusterState cluster) {
        throw CommandException.of(
                "Thaw's nodes find each other and share the slots by themselves; start each with the same cluster-seeds");
    }

    private static void ask(ServerCall call, ClusterState cluster, Change change) {
        okOnce(call, MAP_PATIENCE.plus(Timing.of(call.server().settings()).nodeTimeout()), recording(cluster, change));
    }

    /** Sends a change to the coordinator. The result comes to be true once the map here has it, or throws the refusal. */
    private static BooleanSupplier recording(ClusterState cluster, Change change) {
        CompletableFuture<Long> epoch = cluster.request(change);
        return () -> {
            try {
                return epoch.getNow(Long.MAX_VALUE) <= cluster.map().epoch();
            } catch (CompletionException refused) {
                throw (CommandException) requireNonNull(refused.getCause());
            }
        };
    }
}
