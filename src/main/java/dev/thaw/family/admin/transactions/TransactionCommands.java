package dev.thaw.family.admin.transactions;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.RUNS_TRANSACTION;
import static dev.thaw.command.Flag.SKIP_SLOWLOG;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.command.Flag.UNQUEUED;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.client.Client;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.Request;
import java.util.List;

/** MULTI, EXEC and optimistic locking. */
public final class TransactionCommands {
    public static final Family FAMILY = Family.of(
            Group.TRANSACTIONS,
            control("MULTI", "")
                    .arity(1)
                    .flags(UNQUEUED)
                    .summary("Starts queueing commands.")
                    .handler(onServer(TransactionCommands::multi)),
            command("EXEC")
                    .arity(1)
                    .flags(NOSCRIPT, LOADING, STALE, SKIP_SLOWLOG, UNQUEUED, RUNS_TRANSACTION)
                    .summary("Runs the queued commands, unless a watched key has changed.")
                    .handler(onServer(TransactionCommands::exec)),
            control("DISCARD", "")
                    .arity(1)
                    .flags(UNQUEUED)
                    .summary("Forgets the queued commands and the watched keys.")
                    .handler(onServer(TransactionCommands::discard)),
            control("WATCH", "key [key ...]")
                    .flags(UNQUEUED)
                    .keys(INSPECT.from(1))
                    .summary("Makes the next EXEC depend on keys staying unchanged.")
                    .handler(onServer(TransactionCommands::watch)),
            control("UNWATCH", "")
                    .arity(1)
                    .summary("Forgets the watched keys.")
                    .handler(onServer(TransactionCommands::unwatch)));

    private TransactionCommands() {}

    private static CommandBuilder control(String name, String syntax) {
        return command(name, syntax).flags(NOSCRIPT, LOADING, STALE, FAST, ALLOW_BUSY);
    }

    private static void multi(ServerCall call) {
        check(!call.client().transaction().isOpen(), "MULTI calls can not be nested");
        call.client().transaction().begin();
        call.reply().ok();
    }

    private static void exec(ServerCall call) {
        Client client = call.client();
        check(client.transaction().isOpen(), "EXEC without MULTI");
        boolean spoiled = client.transaction().isDirty();
        boolean unchanged = call.events().watches().hold(client);
        List<Request> requests = client.transaction().end();
        call.events().watches().forget(client);
        if (spoiled) {
            throw CommandException.withCode("EXECABORT", "Transaction discarded because of previous errors.");
        }
        if (unchanged) {
            call.reply().array(requests.size());
            requests.forEach(request -> call.server().dispatcher().runQueued(client, request));
        } else {
            call.reply().nilArray();
        }
    }

    private static void discard(ServerCall call) {
        check(call.client().transaction().isOpen(), "DISCARD without MULTI");
        call.client().transaction().end();
        unwatch(call);
    }

    private static void watch(ServerCall call) {
        check(!call.client().transaction().isOpen(), "WATCH inside MULTI is not allowed");
        call.args().rest().forEach(key -> call.events().watches().add(call.client(), key));
        call.reply().ok();
    }

    private static void unwatch(ServerCall call) {
        call.events().watches().forget(call.client());
        call.reply().ok();
    }
}
