package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.command.Category;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.keyspace.Database;
import java.util.Collection;
import java.util.List;

/** Whole databases. */
public final class DatabaseCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("DBSIZE")
                    .arity(1)
                    .flags(READONLY, FAST)
                    .categories(Category.KEYSPACE)
                    .summary("Counts the keys in the database.")
                    .handler((db, args, reply) -> reply.integer(db.size())),
            command("FLUSHDB", "[ASYNC | SYNC]")
                    .arity(-1)
                    .flags(WRITE)
                    .categories(Category.KEYSPACE, Category.DANGEROUS)
                    .summary("Removes every key in the database.")
                    .handler(onServer(call -> flush(call, List.of(call.db())))),
            command("FLUSHALL", "[ASYNC | SYNC]")
                    .arity(-1)
                    .flags(WRITE)
                    .categories(Category.KEYSPACE, Category.DANGEROUS)
                    .summary("Removes every key in every database.")
                    .handler(onServer(
                            call -> flush(call, call.server().keyspace().databases()))),
            command("SWAPDB", "index1 index2")
                    .arity(3)
                    .flags(WRITE, FAST)
                    .categories(Category.KEYSPACE, Category.DANGEROUS)
                    .summary("Exchanges the contents of two databases.")
                    .handler(onServer(DatabaseCommands::swap)));

    private DatabaseCommands() {}

    // The tables are dropped at once, and the collector frees them.
    private static void flush(ServerCall call, Collection<Database> databases) {
        checkSyntax(call.args().isAtFlushMode());
        databases.forEach(Database::clear);
        call.events().tracking().invalidateAll();
        call.reply().ok();
    }

    private static void swap(ServerCall call) {
        CommandException.check(!call.isInCluster(), "SWAPDB is not allowed in cluster mode");
        int first = (int) call.args().nextLong(Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid first DB index");
        int second = (int) call.args().nextLong(Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid second DB index");
        call.database(first).swapWith(call.database(second));
        call.reply().ok();
    }
}
