package dev.thaw.command;

import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;

/** One run of a command: who asked, with what, and where the reply goes. */
public record Call(ServerState server, Client client, Arguments args, ReplyWriter reply) {
    public Database db() {
        return client.db();
    }

    public Database database(int index) {
        CommandException.check(index >= 0 && index < server.keyspace().databaseCount(), "DB index is out of range");
        return server.keyspace().database(index);
    }
}
