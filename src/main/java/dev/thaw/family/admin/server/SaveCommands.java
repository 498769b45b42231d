package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_ASYNC_LOADING;
import static dev.thaw.command.Flag.NO_MULTI;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.command.Category;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;

/** Asking for snapshots and AOF rewrites. */
public final class SaveCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("SAVE")
                    .arity(1)
                    .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                    .summary("Writes a snapshot, while every client waits.")
                    .handler(onServer(call -> {
                        call.server().persistence().save();
                        call.reply().ok();
                    })),
            command("BGSAVE", "[SCHEDULE]")
                    .arity(-1)
                    .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING)
                    .summary("Writes a snapshot of this instant while commands go on.")
                    .handler(onServer(SaveCommands::bgsave)),
            command("BGREWRITEAOF")
                    .arity(1)
                    .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING)
                    .summary("Replaces the append-only log with a shorter one.")
                    .handler(onServer(call -> call.reply()
                            .status("Background append only file rewriting "
                                    + outcome(call.server().persistence().rewriteAof(call.nested()))))),
            command("LASTSAVE")
                    .arity(1)
                    .flags(LOADING, STALE, FAST)
                    .categories(Category.ADMIN, Category.DANGEROUS)
                    .summary("Gives the Unix time of the last snapshot.")
                    .handler(onServer(call -> call.reply()
                            .integer(call.server().persistence().lastSave().getEpochSecond()))));

    private SaveCommands() {}

    private static void bgsave(ServerCall call) {
        boolean maySchedule = call.args().accept("SCHEDULE");
        call.args().expectEnd();
        call.reply()
                .status("Background saving "
                        + outcome(call.server().persistence().saveInBackground(maySchedule, call.nested())));
    }

    private static String outcome(boolean begun) {
        return begun ? "started" : "scheduled";
    }
}
