package dev.thaw.engine;

import static java.util.Objects.requireNonNull;

import dev.thaw.client.Client;
import dev.thaw.client.events.Events;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.command.Wait;
import dev.thaw.config.Setting;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The engine's {@link Call}, through which the commands that manage the server reach all of it. */
public record ServerCall(ServerState server, Client client, Arguments args, ReplyWriter reply, boolean nested)
        implements Call {
    /** Makes a handler of one that needs the whole server. */
    public static Command.Handler onServer(Consumer<ServerCall> handler) {
        return call -> handler.accept(of(call));
    }

    /** The engine makes no other kind of call. */
    public static ServerCall of(Call call) {
        return (ServerCall) call;
    }

    public Events events() {
        return server.events();
    }

    @Override
    public Database db() {
        return client.db();
    }

    @Override
    public Database database(int index) {
        if (client.is(Client.Flag.PRIMARY)) {
            server.keyspace().offerDatabase(index);
        }
        CommandException.check(index >= 0 && index < server.keyspace().databaseCount(), "DB index is out of range");
        return server.keyspace().database(index);
    }

    @Override
    public <T> T setting(Setting<T> setting) {
        return server.settings().get(setting);
    }

    @Override
    public void propagateAs(Object... parts) {
        events().effects().rewrite(db().index(), parts);
    }

    @Override
    public void replyWithError(CommandException error) {
        reply.error(requireNonNull(error.getMessage()));
        server.statistics().countError(error.getMessage());
    }

    @Override
    public void serveOrBlock(Wait wait, BooleanSupplier attempt, Runnable giveUp) {
        if (attempt.getAsBoolean()) {
            return;
        }
        if (nested) {
            giveUp.run();
        } else {
            server.dispatcher().suspend(this, wait, attempt, giveUp);
        }
    }

    @Override
    public boolean isTrusted() {
        return client.isTrusted();
    }

    @Override
    public boolean isFake() {
        return client.isFake();
    }

    @Override
    public boolean isReplica() {
        return server.replication().isReplica();
    }

    @Override
    public boolean mayReadAnyKey() {
        return server.acl().mayReadAnyKey(this);
    }
}
