package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Transaction;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.memory.NoRoomException;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a request may run at all, in the order in which Redis asks. */
final class Admission {
    private final ServerState server;

    Admission(ServerState server) {
        this.server = server;
    }

    Command check(Client client, @Nullable Command command, Request request) {
        List<Bytes> words = request.words();
        if (request.isDropped()) {
            throw NoRoomException.forWork();
        }
        if (command == null) {
            throw server.commands()
                    .unknown(
                            words,
                            server.settings().get(Directives.REDIS_VERSION).isAtLeast(8, 0));
        }
        if (!command.accepts(words.size())) {
            throw CommandException.wrongNumberOfArguments(command);
        }
        boolean isExec = client.transaction().isOpen() && command.has(Flag.RUNS_TRANSACTION);
        if (isExec) {
            server.memory().checkTransaction(client.transaction());
        }
        if (client.is(Client.Flag.PRIMARY)) {
            return checkFromPrimary(command);
        }
        if (command.has(Flag.PROTECTED)
                && !server.settings()
                        .get(Directives.ENABLE_DEBUG_COMMAND)
                        .allows(client.connection().remote())) {
            throw CommandException.of(
                    "DEBUG command not allowed. Start the server with enable-debug-command set to yes, or to local for connections from its own machine.");
        }
        if (!command.has(Flag.NO_AUTH) && server.acl().awaitsLogin(client)) {
            throw CommandException.withCode("NOAUTH", "Authentication required.");
        }
        if (command.has(Flag.NO_MULTI) && client.transaction().isOpen()) {
            throw CommandException.of("Command not allowed inside a transaction");
        }
        server.acl().check(client, command, words);
        if (server.cluster().isPresent()) {
            server.cluster()
                    .get()
                    .router()
                    .check(client, command, words, server.dispatcher().clock().latest());
        }
        if (command.has(Flag.WRITE) || (isExec && client.transaction().has(Transaction.Trait.WRITES))) {
            long growth = growthOf(client, command, words);
            checkWrite(growth > 0, growth);
        } else if (command.has(Flag.HEALTH_CHECK)) {
            server.persistence().checkWritable(false);
        }
        if (client.is(Client.Flag.SUBSCRIBED)
                && client.protocol() == Protocol.RESP2
                && !command.has(Flag.WHILE_SUBSCRIBED)) {
            throw CommandException.of("Can't execute '" + command.name()
                    + "': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context");
        }
        checkFresh(command);
        if (server.loadStatus().loading() && !command.has(Flag.LOADING)) {
            throw CommandException.withCode("LOADING", "Redis is loading the dataset in memory");
        }
        if (server.scriptThread().isSuspended() && !command.has(Flag.ALLOW_BUSY)) {
            throw server.runningScript().orElseThrow().busy();
        }
        if ((client.is(Client.Flag.MONITOR) || client.is(Client.Flag.REPLICA))
                && (command.mayWrite() || command.has(Flag.READONLY))) {
            throw CommandException.of("Replica can't interact with the keyspace");
        }
        server.injectedFaults().check(client, command);
        return command;
    }

    /** By how much a request may make the data grow. It is 0 for one that is never refused for lack of memory. */
    static long growthOf(Client client, @Nullable Command command, List<Bytes> words) {
        if (command != null && command.has(Flag.DENYOOM)) {
            return MemoryLimit.growthOf(words);
        }
        Transaction transaction = client.transaction();
        boolean runsWrites = transaction.has(Transaction.Trait.NEEDS_MEMORY)
                && command != null
                && command.has(Flag.RUNS_TRANSACTION);
        return runsWrites ? transaction.weight() : 0;
    }

    /** Refuses a write that is about to happen, if the role, memory, replicas or disk forbid it. */
    void checkWrite(boolean needsMemory, long growth) {
        checkRole();
        if (needsMemory) {
            server.memory().checkRoom(growth);
        }
        if (server.settings().get(Directives.READ_ONLY)) {
            throw CommandException.withCode("READONLY", "You can't write against a read only server.");
        }
        if (!server.replication().isReplica()
                && !server.replication().replicas().areEnough()) {
            throw CommandException.withCode("NOREPLICAS", "Not enough good replicas to write.");
        }
        server.persistence().checkWritable(true);
    }

    /**
     * Checks a queued command again as it runs, since an earlier one of the transaction may have changed the ACL or the
     * role.
     */
    void checkQueued(Client client, Command command, List<Bytes> words) {
        server.acl().checkQueued(client, command, words);
        if (command.has(Flag.WRITE) && !client.isTrusted()) {
            checkRole();
        }
    }

    void checkFresh(Command command) {
        if (server.replication().isStale()
                && !command.has(Flag.STALE)
                && !server.settings().get(ReplicationDirectives.REPLICA_SERVE_STALE_DATA)) {
            throw CommandException.withCode(
                    "MASTERDOWN", "Link with MASTER is down and replica-serve-stale-data is set to 'no'.");
        }
    }

    private void checkRole() {
        if (server.replication().isReplica() && server.settings().get(ReplicationDirectives.REPLICA_READ_ONLY)) {
            throw CommandException.withCode("READONLY", "You can't write against a read only replica.");
        }
    }

    // A primary may change the data, and not run the server.
    private static Command checkFromPrimary(Command command) {
        boolean belongs = command.mayWrite()
                || command.group() == Group.SCRIPTING
                || command.group() == Group.TRANSACTIONS
                || command.has(Flag.REPLICATION_LINK);
        CommandException.check(belongs, "this command has no place in a replication stream");
        return command;
    }
}
