package dev.thaw.cluster.node;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.client.Client;
import dev.thaw.client.Transaction;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Flag;
import dev.thaw.command.KeySpec;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.resp.Request;
import java.util.List;
import java.util.Optional;

/** Decides by its keys' slot whether a request runs here, waits, or is sent elsewhere. */
public final class Router {
    /** The slot of a request that names no key. */
    public static final int NO_SLOT = -1;

    private static final int SEVERAL_SLOTS = -2;

    private final ClusterState cluster;
    private final ClusterContext context;
    private final CommandTable commands;
    private final Lease lease;

    Router(ClusterState cluster, ClusterContext context, CommandTable commands, Lease lease) {
        this.cluster = cluster;
        this.context = context;
        this.commands = commands;
        this.lease = lease;
    }

    /** Whether an error is one that {@link #check} throws, which ends a transaction as it is and not as EXECABORT. */
    public static boolean isRedirection(CommandException error) {
        return requireNonNull(error.getMessage()).matches("(MOVED|CROSSSLOT|CLUSTERDOWN) .*");
    }

    /** Whether a request must wait for a renewal of the lease, or for a move or a handover to be settled. */
    public boolean holdsBack(Client client, Command command, List<Bytes> words, long now) {
        boolean awaitsLease = lease.isAwaited(now);
        if ((!awaitsLease && !cluster.isSettling()) || isExempt(client) || !command.accepts(words.size())) {
            return false;
        }
        int slot = slotOf(client, command, words);
        boolean isExec = isExec(client, command);
        // A flush or a script may touch any slot, whatever keys it names.
        boolean isUnbounded = (slot == NO_SLOT
                        && (command.has(Flag.WRITE)
                                || (isExec && client.transaction().has(Transaction.Trait.WRITES))))
                || (isExec && client.transaction().queued().stream().anyMatch(this::isUnbounded))
                || command.runsLong().isPresent();
        if (awaitsLease && (slot >= 0 || isUnbounded)) {
            cluster.renewSoon();
            return true;
        }
        return cluster.isSettling() && (isUnbounded || (slot >= 0 && cluster.holds(slot)));
    }

    /** Throws the redirection or refusal, unless this node may run a request now. */
    public void check(Client client, Command command, List<Bytes> words, long now) {
        int slot = slotOf(client, command, words);
        if (slot >= 0 && cluster.owns(slot) && cluster.isUp(now)) {
            return;
        }
        if (slot == SEVERAL_SLOTS) {
            throw CommandException.withCode("CROSSSLOT", "Keys in request don't hash to the same slot");
        }
        boolean writes = command.has(Flag.WRITE)
                || (isExec(client, command) && client.transaction().has(Transaction.Trait.WRITES));
        if (slot == NO_SLOT) {
            if (writes && !lease.isValid(now)) {
                throw down();
            }
        } else if (!cluster.imports().allows(client, slot)) {
            Optional<CommandException> refusal = refusalOf(client, command, slot, writes, now);
            if (refusal.isPresent()) {
                throw refusal.get();
            }
        }
    }

    /**
     * Checks a command that a script calls, and returns its slot. The lease is not checked again, since a script cannot
     * be stopped half-way.
     */
    public int checkForScript(Client caller, Command command, List<Bytes> words, long now) {
        int slot = slotOf(command, words);
        CommandException.check(
                slot != SEVERAL_SLOTS,
                "Command '" + command.name() + "' in script attempted to access keys that don't hash to the same slot");
        CommandException.check(
                slot == NO_SLOT
                        || cluster.owns(slot)
                        || (!command.has(Flag.WRITE) && readsAsReplica(caller, command, slot)),
                "Script attempted to access a non local key in a cluster node");
        CommandException.check(
                !command.has(Flag.WRITE) || cluster.isUp(now),
                "Script attempted to execute a write command while the cluster is down");
        return slot;
    }

    /** The slot of a request's keys, or a negative number if it has none or several. */
    public static int slotOf(Command command, List<Bytes> words) {
        int slot = NO_SLOT;
        List<KeySpec> specs = command.keys();
        if (command.has(Flag.MOVABLEKEYS)) {
            for (Bytes key : command.keysIn(words)) {
                slot = join(slot, HashSlot.of(key));
            }
            return slot;
        }
        // Every request comes this way, so the usual ones allocate nothing.
        for (int spec = 0; spec < specs.size(); spec++) {
            KeySpec.Range range = (KeySpec.Range) specs.get(spec);
            int last = Math.min(words.size() - 1, range.last() < 0 ? words.size() + range.last() : range.last());
            for (int i = range.first(); i <= last; i += range.step()) {
                slot = join(slot, HashSlot.of(words.get(i)));
            }
        }
        return slot;
    }

    /** Why a client that is blocked on a key may wait here no longer, if so. */
    Optional<CommandException> refusalOfWait(Client client, Bytes key, long now) {
        int slot = HashSlot.of(key);
        boolean isLocal = cluster.owns(slot) || (client.is(Client.Flag.READS_REPLICA) && cluster.replicates(slot));
        if (!isLocal) {
            return Optional.of(moved(client, slot));
        }
        return cluster.isUp(now) || lease.isAwaited(now) ? Optional.empty() : Optional.of(down());
    }

    private Optional<CommandException> refusalOf(Client client, Command command, int slot, boolean writes, long now) {
        if (!cluster.isUp(now) && !command.has(Flag.PUBSUB)) {
            if (!context.settings().get(ClusterDirectives.ALLOW_READS_WHEN_DOWN)) {
                return Optional.of(down());
            }
            if (writes) {
                return Optional.of(
                        CommandException.withCode("CLUSTERDOWN", "The cluster is down and only accepts read commands"));
            }
        }
        return cluster.owns(slot) || (!writes && readsAsReplica(client, command, slot))
                ? Optional.empty()
                : Optional.of(moved(client, slot));
    }

    // A replica cannot pass a message up to its primary, so only there is one published.
    private boolean readsAsReplica(Client client, Command command, int slot) {
        return (command.has(Flag.PUBSUB) ? !command.mayWrite() : client.is(Client.Flag.READS_REPLICA))
                && cluster.replicates(slot);
    }

    private CommandException moved(Client client, int slot) {
        return cluster.map()
                .ownerOf(slot)
                .filter(cluster::covers)
                .map(owner -> CommandException.withCode(
                        "MOVED",
                        slot + " " + cluster.endpointOf(owner, client).orElse("") + ":"
                                + owner.identity().port()))
                .orElseGet(() -> CommandException.withCode("CLUSTERDOWN", "Hash slot not served"));
    }

    private static CommandException down() {
        return CommandException.withCode("CLUSTERDOWN", "The cluster is down");
    }

    private int slotOf(Client client, Command command, List<Bytes> words) {
        if (!isExec(client, command)) {
            return slotOf(command, words);
        }
        int slot = NO_SLOT;
        for (Request queued : client.transaction().queued()) {
            int next = slotOf(requireNonNull(commands.find(queued.words())), queued.words());
            slot = next == NO_SLOT ? slot : join(slot, next);
        }
        return slot;
    }

    private boolean isUnbounded(Request queued) {
        Command command = requireNonNull(commands.find(queued.words()));
        return command.runsLong().isPresent()
                || (command.has(Flag.WRITE) && command.keys().isEmpty());
    }

    private boolean isExempt(Client client) {
        return client.isLink() || cluster.imports().isImporter(client);
    }

    private static boolean isExec(Client client, Command command) {
        return client.transaction().isOpen() && command.has(Flag.RUNS_TRANSACTION);
    }

    private static int join(int slot, int next) {
        return slot == NO_SLOT || slot == next ? next : SEVERAL_SLOTS;
    }
}
