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
import static dev.thaw.command.Flag.PROTECTED;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ScriptRun;
import dev.thaw.engine.ServerCall;
import dev.thaw.persistence.Persistence;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The server as a process. */
public final class ServerCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("TIME")
                    .arity(1)
                    .flags(LOADING, STALE, FAST)
                    .summary("Gives the Unix time, as seconds and microseconds.")
                    .handler(onServer(ServerCommands::time)),
            command("MONITOR")
                    .arity(1)
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE)
                    .summary("Shows every command that the server runs.")
                    .handler(onServer(ServerCommands::monitor)),
            command("MODULE")
                    .summary("Describes the modules.")
                    .subcommands(command("LIST")
                            .arity(2)
                            .flags(ADMIN, NOSCRIPT)
                            .summary("Lists the modules, of which there are none.")
                            .handler(call -> call.reply().array(0))),
            command("SHUTDOWN", "[NOSAVE | SAVE] [NOW] [FORCE] [ABORT]")
                    .arity(-1)
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE, NO_MULTI, ALLOW_BUSY)
                    .summary("Stops the server, saving first if that is due.")
                    .handler(onServer(ServerCommands::shutdown)),
            command("DEBUG", "<PANIC | RELOAD | SLEEP seconds | SET-ACTIVE-EXPIRE <0 | 1>>")
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE, PROTECTED)
                    .summary("Helps tests, where enable-debug-command allows it.")
                    .handler(onServer(ServerCommands::debug)));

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

    private static void debug(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() == 1 && args.accept("RELOAD")) {
            check(!call.server().loadStatus().loading(), "DEBUG RELOAD cannot run during a load");
            call.server().persistence().reload();
        } else if (args.remaining() == 1 && args.accept("PANIC")) {
            call.server().panic();
        } else if (args.remaining() == 2 && args.accept("SLEEP")) {
            sleep((long) (args.nextDouble() * 1000));
        } else if (args.remaining() == 2 && args.accept("SET-ACTIVE-EXPIRE")) {
            call.server().setExpiresActively(args.nextLong() != 0);
        } else {
            throw CommandException.of("unknown subcommand or wrong number of arguments for '"
                    + args.next().latin1() + "'. Thaw has DEBUG "
                    + call.command().syntax() + ".");
        }
        call.reply().ok();
    }

    private static void sleep(long millis) {
        try {
            TimeUnit.MILLISECONDS.sleep(millis);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
