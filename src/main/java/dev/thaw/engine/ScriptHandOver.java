package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.client.Transaction;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.Flag;
import dev.thaw.resp.Request;
import java.util.function.BooleanSupplier;

/** Decides which requests go to the {@link ScriptThread}, and gives their client back once that is done with it. */
final class ScriptHandOver {
    private final ServerState server;
    private final ScriptThread thread;

    ScriptHandOver(ServerState server) {
        this.server = server;
        this.thread = server.scriptThread();
    }

    /** Whether a request might not end by itself, and so must run where it can be interrupted. */
    boolean isNeededFor(Client client, Command command, Request request) {
        if (thread.isWorking() || thread.isSuspended()) {
            return false;
        }
        if (client.transaction().isOpen()) {
            return client.transaction().has(Transaction.Trait.RUNS_SCRIPTS) && command.has(Flag.RUNS_TRANSACTION);
        }
        return command.accepts(request.words().size())
                && command.runsLong().isPresent()
                && command.runsLong()
                        .get()
                        .test(new ServerCall(
                                server, client, new Arguments(command, request.words()), client.writer(), false));
    }

    /** Runs a client's requests on the script thread. Returns what they do, or false if they have had to step aside. */
    boolean run(Client client, BooleanSupplier requests) {
        boolean[] steppedAside = {false};
        boolean[] finished = {false};
        thread.start(() -> {
            server.recovery().guard(client, () -> finished[0] = requests.getAsBoolean());
            if (steppedAside[0]) {
                server.clients().resume(client);
            }
        });
        if (thread.isSuspended()) {
            steppedAside[0] = true;
            server.wakeUp();
        }
        return finished[0];
    }

    /** Others wait for a suspended script until it is overdue, and are then told BUSY. A primary waits throughout. */
    boolean holdsBack(Client client) {
        return thread.isAbandoned()
                || (thread.isSuspended()
                        && (client.is(Client.Flag.PRIMARY)
                                || !server.runningScript().orElseThrow().isOverdue()));
    }
}
