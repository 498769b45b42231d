package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_MULTI;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.engine.ScriptRun;
import dev.thaw.engine.ServerCall;
import dev.thaw.persistence.Persistence;
import dev.thaw.platform.Version;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** The server as a process. */
public final class ServerCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("TIME")
                    .arity(1)
                    .flags(LOADING, STALE, FAST)
                    .summary("Gives the Unix time, as seconds and microseconds.")
                    .handler(onServer(ServerCommands::time)),
            command("LOLWUT", "[VERSION version]")
                    .arity(-1)
                    .flags(READONLY, FAST)
                    .summary("Draws a snowflake, and gives the version.")
                    .handler(ServerCommands::lolwut),
            command("MONITOR")
                    .arity(1)
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE)
                    .summary("Shows every command that the server runs.")
                    .handler(onServer(ServerCommands::monitor)),
            command("SHUTDOWN", "[NOSAVE | SAVE] [NOW] [FORCE] [ABORT]")
                    .arity(-1)
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE, NO_MULTI, ALLOW_BUSY)
                    .summary("Stops the server, saving first if that is due.")
                    .handler(onServer(ServerCommands::shutdown)));

    private static final String SNOWFLAKE = """
             \\ | /
            -- * --
             / | \\
            """;

    private enum ShutdownOption {
        NOSAVE,
        SAVE,
        NOW,
        FORCE,
        ABORT
    }

    private ServerCommands() {}

    private static void time(ServerCall call) {
        Instant now = call.server()
                .runningScript()
                .map(ScriptRun::time)
                .orElseGet(call.server().time().clock()::instant);
        call.reply().array(2).bulk(Bytes.of(now.getEpochSecond())).bulk(Bytes.of(now.getNano() / 1000));
    }

    private static void lolwut(Call call) {
        if (call.args().accept("VERSION", 1)) {
            call.args().nextLong();
        }
        call.reply()
                .verbatim(Bytes.of(SNOWFLAKE + "\nThaw " + Version.ofThaw() + ", for Redis ver. "
                        + call.setting(Directives.REDIS_VERSION) + "\n"));
    }

    private static void monitor(ServerCall call) {
        check(!call.nested(), "MONITOR isn't allowed for DENY BLOCKING client");
        if (!call.client().is(Client.Flag.MONITOR)) {
            call.events().monitors().add(call.client());
            call.reply().ok();
        }
    }

    private static void shutdown(ServerCall call) {
        Set<ShutdownOption> options = EnumSet.noneOf(ShutdownOption.class);
        while (call.args().hasNext()) {
            options.add(call.args().nextOf(ShutdownOption.values()));
        }
        checkSyntax(!options.contains(ShutdownOption.ABORT) || options.size() == 1);
        checkSyntax(!options.contains(ShutdownOption.SAVE) || !options.contains(ShutdownOption.NOSAVE));
        check(!options.contains(ShutdownOption.ABORT), "No shutdown in progress.");
        Persistence.Saving saving = options.contains(ShutdownOption.SAVE)
                ? Persistence.Saving.ALWAYS
                : options.contains(ShutdownOption.NOSAVE) ? Persistence.Saving.NEVER : Persistence.Saving.IF_DUE;
        check(
                call.server().shutDown(saving, options.contains(ShutdownOption.FORCE)),
                "Errors trying to SHUTDOWN. Check logs.");
    }
}
