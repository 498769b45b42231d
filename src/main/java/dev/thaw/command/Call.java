package dev.thaw.command;

import dev.thaw.command.client.Client;
import dev.thaw.command.events.BlockedClients;
import dev.thaw.command.events.Effects;
import dev.thaw.command.events.Events;
import dev.thaw.config.Setting;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.function.BooleanSupplier;

/**
 * One run of a command: who asked, with what, and where the reply goes.
 *
 * @param nested whether another command runs it, in which case it cannot block
 */
public record Call(ServerState server, Client client, Arguments args, ReplyWriter reply, boolean nested) {
    public Command command() {
        return args.command();
    }

    public Database db() {
        return client.db();
    }

    public Database database(int index) {
        if (client.is(Client.Mark.PRIMARY)) {
            server.keyspace().offerDatabase(index);
        }
        CommandException.check(index >= 0 && index < server.keyspace().databaseCount(), "DB index is out of range");
        return server.keyspace().database(index);
    }

    public Events events() {
        return server.events();
    }

    public <T> T setting(Setting<T> setting) {
        return server.settings().get(setting);
    }

    /** Gives an {@link Effects effect} to log in place of the request, for one that would not replay the same. */
    public void propagateAs(Object... words) {
        events().effects().rewrite(db().index(), words);
    }

    /**
     * Makes an attempt now, and if that fails again whenever one of the keys changes. An attempt either replies and
     * returns true, or does neither.
     */
    public void serveOrBlock(BlockedClients.Wait wait, BooleanSupplier attempt) {
        serveOrBlock(wait, attempt, reply::nilArray);
    }

    /** With a reply of its own for when the wait is given up. */
    public void serveOrBlock(BlockedClients.Wait wait, BooleanSupplier attempt, Runnable giveUp) {
        if (attempt.getAsBoolean()) {
            return;
        }
        if (nested) {
            giveUp.run();
        } else {
            server.dispatcher().suspend(this, wait, attempt, giveUp);
        }
    }
}
