package dev.thaw.engine;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Transaction;
import dev.thaw.client.events.BlockedClients;
import dev.thaw.client.events.Tracker;
import dev.thaw.cluster.node.Router;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.command.Wait;
import dev.thaw.memory.NoRoomException;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import dev.thaw.resp.RespWriter;
import dev.thaw.scripting.ScriptException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one request to its reply: refuses, queues or runs it, and turns any failure of its handler into an error. */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    // A reply of this size is never refused, so a handler may write it after its changes.
    private static final int REPLY_PER_WORD = 32;

    private final ServerState server;
    private final Admission admission;
    private final CallRecorder recorder;
    private final CommandClock clock;
    private long changesBeforeTurn;

    Dispatcher(ServerState server) {
        this.server = server;
        this.admission = new Admission(server);
        this.clock = new CommandClock(server.time(), server.keyspace());
        this.recorder = new CallRecorder(server, clock);
    }

    void dispatch(Client client, @Nullable Command command, Request request) {
        // The few commands that get past a suspended script run inside its turn, and must leave that as it is.
        if (server.scriptThread().isSuspended()) {
            clock.read();
            handle(client, command, request);
            return;
        }
        // Eviction comes before the turn, so that a client hears of what it has lost before it gets its reply.
        server.memory().makeRoom(client.isTrusted() ? 0 : Admission.growthOf(client, command, request.words()));
        beginTurn(client);
        handle(client, command, request);
        endTurn(client);
        if (client.is(Client.Flag.PRIMARY) && !request.isDropped()) {
            server.replication().primaryState().ifPresent(primaryState -> primaryState.applied(client, request));
        }
        server.events().blocked().serveReady();
    }

    private void handle(Client client, @Nullable Command command, Request request) {
        if (command == null && (request.name().is("POST") || request.name().is("Host:"))) {
            LOG.warn(
                    "Closing the connection from {}, which speaks HTTP; a web page may be trying to reach this server.",
                    client.connection().remoteText());
            client.closeAfterReply();
            return;
        }
        try {
            Command admitted = admission.check(client, command, request);
            if (client.transaction().isOpen() && !admitted.has(Flag.UNQUEUED)) {
                client.transaction().add(request, traitsOf(admitted));
                client.noteCommand(admitted.name(), clock.read());
                client.writer().status("QUEUED");
            } else {
                start(client, admitted, request, client.is(Client.Flag.PRIMARY));
            }
        } catch (CommandException refusal) {
            refuse(client, command, refusal);
        } catch (NoRoomException refusal) {
            refuse(client, command, CommandException.exactly(requireNonNull(refusal.getMessage())));
            resyncIfFromPrimary(client, refusal);
        }
    }

    private static Set<Transaction.Trait> traitsOf(Command command) {
        Set<Transaction.Trait> traits = EnumSet.noneOf(Transaction.Trait.class);
        for (Transaction.Trait trait : Transaction.Trait.values()) {
            boolean has = switch (trait) {
                case WRITES -> command.has(Flag.WRITE);
                case MAY_WRITE -> command.mayWrite();
                case NEEDS_MEMORY -> command.has(Flag.DENYOOM);
                case RUNS_SCRIPTS -> command.group() == Group.SCRIPTING;
            };
            if (has) {
                traits.add(trait);
            }
        }
        return traits;
    }

    /** Runs a request of a transaction. Whatever becomes of it, the transaction can go on. */
    public void runQueued(Client client, Request request) {
        long start = client.writer().size();
        Command command = null;
        try {
            command = requireNonNull(server.commands().find(request.words()));
            CommandException.check(
                    !server.scriptThread().isAbandoned(), "the transaction was given up before this command");
            admission.checkQueued(client, command, request.words());
            start(client, command, request, true);
        } catch (RuntimeException | Error failure) {
            fail(client, command, start, failure);
        }
    }

    /** Whether the turn under way has changed any data, so that giving it up would leave its work half done. */
    boolean hasTurnWritten() {
        return server.keyspace().changes() != changesBeforeTurn;
    }

    /** Runs a command of the AOF or of the server's own, leaving no records. It throws what the handler throws. */
    public void replay(Client client, Command command, List<Bytes> words, ReplyWriter reply) {
        run(new ServerCall(server, client, new Arguments(command, words), reply, true), Urgency.REPLAYED);
        server.keyspace().openKeys().close();
    }

    /** Runs a command that a script has called and admitted. Throws what the handler throws. */
    void runForScript(ServerCall call) {
        recorder.showToMonitors(call);
        recorder.record(call, () -> {
            run(call, urgencyFor(call.client()));
            return true;
        });
    }

    CommandClock clock() {
        return clock;
    }

    Admission admission() {
        return admission;
    }

    CallRecorder recorder() {
        return recorder;
    }

    void suspend(ServerCall call, Wait wait, BooleanSupplier attempt, Runnable giveUp) {
        server.events().blocked().add(call.client(), wait, server.time().nanos(), new BlockedClients.Suspended() {
            @Override
            public boolean retry() {
                return server.cluster()
                                .filter(cluster -> cluster.holdsAnyOf(wait.keys()))
                                .isEmpty()
                        && resume(call, () -> {
                            server.acl()
                                    .check(
                                            call.client(),
                                            call.command(),
                                            call.args().words());
                            server.memory()
                                    .beginCommand(call.command(), call.args().words(), Urgency.ORDINARY);
                            server.keyspace().setWriting(call.command().has(Flag.WRITE));
                            try {
                                return attempt.getAsBoolean();
                            } finally {
                                server.keyspace().setWriting(false);
                            }
                        });
            }

            @Override
            public void giveUp(Optional<CommandException> error) {
                resume(call, () -> {
                    if (error.isPresent()) {
                        throw error.get();
                    }
                    giveUp.run();
                    return true;
                });
            }
        });
    }

    private void start(Client client, Command command, Request request, boolean nested) {
        ServerCall call = new ServerCall(
                server,
                client,
                new Arguments(command, request.words()),
                client.isTrusted() ? ReplyWriter.discarding() : client.writer(),
                nested);
        answer(call, () -> {
            run(call, urgencyFor(client));
            return !client.is(Client.Flag.BLOCKED);
        });
        recorder.showToMonitors(call);
    }

    private void run(ServerCall call, Urgency urgency) {
        server.memory().beginCommand(call.command(), call.args().words(), urgency);
        server.keyspace().setWriting(call.command().has(Flag.WRITE));
        try {
            call.command().handler().run(call);
        } finally {
            server.keyspace().setWriting(false);
        }
    }

    private Urgency urgencyFor(Client client) {
        if (client.isTrusted()) {
            return Urgency.REPLAYED;
        }
        // The few commands that get past a suspended script are no part of its work.
        return hasTurnWritten() && !server.scriptThread().isSuspended() ? Urgency.BEGUN : Urgency.ORDINARY;
    }

    private boolean resume(ServerCall call, BooleanSupplier step) {
        Client client = call.client();
        server.recovery().guard(client, () -> {
            clock.interrupt();
            beginTurn(client);
            client.set(Client.Flag.BLOCKED, !answer(call, step));
            endTurn(client);
        });
        return !client.is(Client.Flag.BLOCKED) || client.isClosing();
    }

    /** Takes a step of a command. Returns whether the command has been answered, if only with an error. */
    private boolean answer(ServerCall call, BooleanSupplier step) {
        RespWriter reply = call.client().writer();
        long start = reply.size();
        try {
            reply.grant(REPLY_PER_WORD * (2L + call.args().words().size()));
            return recorder.record(call, step);
        } catch (RuntimeException | Error failure) {
            fail(call.client(), call.command(), start, failure);
            return true;
        }
    }

    /** Puts an error in the place of the reply that starts at this size of the client's writer. */
    private void fail(Client client, @Nullable Command command, long replyStart, Throwable failure) {
        client.writer().truncate(replyStart);
        String error;
        if (Recovery.isRefusal(failure)) {
            error = requireNonNull(failure.getMessage());
        } else {
            server.recovery().report("The command " + client.lastCommand().orElse(""), failure);
            error = failure instanceof OutOfMemoryError
                    ? requireNonNull(NoRoomException.forWork().getMessage())
                    : "ERR internal error; the server's log has the details";
        }
        if (failure instanceof ScriptException scriptFailure && scriptFailure.isCounted()) {
            writeError(client, error);
        } else {
            replyWithError(client, error);
        }
        reportIfFromPrimary(client, command, failure, error);
        resyncIfFromPrimary(client, failure);
    }

    /** A replica that could not do what its primary did must not go on from there as if it had. */
    private void resyncIfFromPrimary(Client client, Throwable failure) {
        if (client.is(Client.Flag.PRIMARY) && (failure instanceof NoRoomException || !Recovery.isRefusal(failure))) {
            server.replication().changeReplicationId();
        }
    }

    private void refuse(Client client, @Nullable Command command, CommandException error) {
        client.noteCommand(command == null ? null : command.name(), clock.read());
        if (command != null) {
            server.statistics().of(command.name()).countRejection();
        }
        if (command != null && command.has(Flag.RUNS_TRANSACTION)) {
            client.transaction().end();
            server.events().watches().forget(client);
            replyWithError(
                    client,
                    Router.isRedirection(error) && server.cluster().isPresent()
                            ? requireNonNull(error.getMessage())
                            : "EXECABORT Transaction discarded because of: " + error.reason());
        } else {
            // The primary has run its transaction, so a replica keeps as much of it as it can.
            if (!client.is(Client.Flag.PRIMARY)) {
                client.transaction().markDirty();
            }
            replyWithError(client, requireNonNull(error.getMessage()));
        }
        reportIfFromPrimary(client, command, error, requireNonNull(error.getMessage()));
    }

    private void replyWithError(Client client, String error) {
        writeError(client, error);
        server.statistics().countError(error);
    }

    private static void writeError(Client client, String error) {
        client.writer().grant(error.length() + 3L);
        client.writer().error(error);
    }

    private void reportIfFromPrimary(Client client, @Nullable Command command, Throwable failure, String error) {
        if (client.is(Client.Flag.PRIMARY)) {
            server.replication()
                    .primaryState()
                    .ifPresent(primaryState -> primaryState.reportFailure(command, failure, error));
        }
    }

    private void beginTurn(Client client) {
        server.clients().beginTurn(client);
        changesBeforeTurn = server.keyspace().changes();
        clock.beginTurn();
        if (client.is(Client.Flag.PRIMARY)) {
            server.keyspace().setReplaying(true);
        }
        server.keyspace().setMarksUse(!client.is(Client.Flag.NO_TOUCH));
    }

    private void endTurn(Client client) {
        // A write from before the first replica has no effects, but WAIT must still wait for the snapshot to be loaded.
        if (server.recovery().propagate() || hasTurnWritten()) {
            client.setWrittenUpTo(server.replication().offset());
        }
        if (client.is(Client.Flag.PRIMARY)) {
            server.keyspace().setReplaying(false);
        }
        if (client.is(Client.Flag.TRACKING) && !client.transaction().isOpen()) {
            server.events().tracking().of(client).ifPresent(Tracker::endRequest);
        }
        server.clients().endTurn(client);
    }
}
