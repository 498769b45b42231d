package dev.thaw.family.admin.scripting;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.MAY_REPLICATE;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_MANDATORY_KEYS;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.SKIP_MONITOR;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.KeyUse;
import dev.thaw.engine.ScriptRun;
import dev.thaw.engine.ServerCall;
import dev.thaw.memory.NoRoomException;
import dev.thaw.scripting.ScriptException;
import dev.thaw.scripting.ScriptOrFunction;
import dev.thaw.scripting.Scripts;
import java.util.function.BiFunction;

/** EVAL, and the scripts that the server holds. */
public final class ScriptCommands {
    public static final Family FAMILY = Family.of(
            Group.SCRIPTING,
            runner("EVAL", Kind.SOURCE, false, ScriptCommands::bySource).summary("Runs a Lua script."),
            runner("EVAL_RO", Kind.SOURCE, true, ScriptCommands::bySource)
                    .summary("Runs a Lua script that may not write."),
            runner("EVALSHA", Kind.SHA1, false, ScriptCommands::bySha1).summary("Runs a stored script."),
            runner("EVALSHA_RO", Kind.SHA1, true, ScriptCommands::bySha1)
                    .summary("Runs a stored script that may not write."),
            command("SCRIPT")
                    .summary("Manages the stored scripts.")
                    .subcommands(
                            command("LOAD", "script")
                                    .arity(3)
                                    .flags(NOSCRIPT, STALE)
                                    .summary("Stores a script, and gives its SHA-1.")
                                    .handler(onServer(call -> call.reply()
                                            .bulk(call.server()
                                                    .scripts()
                                                    .cache()
                                                    .add(call.args().next(), true)
                                                    .name()))),
                            command("EXISTS", "sha1 [sha1 ...]")
                                    .arity(-3)
                                    .flags(NOSCRIPT)
                                    .summary("Tells which scripts are stored.")
                                    .handler(onServer(ScriptCommands::exists)),
                            command("FLUSH", "[ASYNC | SYNC]")
                                    .flags(NOSCRIPT)
                                    .summary("Forgets the stored scripts.")
                                    .handler(onServer(ScriptCommands::flush)),
                            killer(ScriptOrFunction.Script.class)
                                    .summary("Stops a long script that has not written.")));

    /** What the first argument of a command that runs Lua is. */
    enum Kind {
        SOURCE("script"),
        SHA1("sha1"),
        FUNCTION("function");

        private final String argument;

        Kind(String argument) {
            this.argument = argument;
        }
    }

    private ScriptCommands() {}

    /** A command that runs whatever its first argument leads to. */
    static CommandBuilder runner(
            String name, Kind kind, boolean readOnly, BiFunction<Scripts, Bytes, ScriptOrFunction> finder) {
        return command(name, kind.argument + " numkeys [key [key ...]] [arg [arg ...]]")
                .arity(-3)
                .flags(NOSCRIPT, STALE, SKIP_MONITOR, NO_MANDATORY_KEYS, readOnly ? READONLY : MAY_REPLICATE)
                .keys((readOnly ? KeyUse.READ : KeyUse.READ_UPDATE).countedAt(2))
                .runsLongIf(call -> runsLong(
                        ServerCall.of(call).server().scripts(),
                        finder,
                        call.args().peek()))
                .handler(onServer(call -> run(call, kind, finder)));
    }

    static CommandBuilder killer(Class<? extends ScriptOrFunction> kind) {
        return command("KILL").arity(2).flags(NOSCRIPT, ALLOW_BUSY).handler(onServer(call -> {
            call.server()
                    .runningScript()
                    .orElseThrow(() -> CommandException.withCode("NOTBUSY", "No scripts in execution right now."))
                    .kill(kind);
            call.reply().ok();
        }));
    }

    private static boolean runsLong(
            Scripts scripts, BiFunction<Scripts, Bytes, ScriptOrFunction> finder, Bytes subject) {
        try {
            return !scripts.isBrief(finder.apply(scripts, subject));
        } catch (CommandException | ScriptException notThere) {
            return false;
        } catch (NoRoomException undecided) {
            return true; // There may be room by the time it runs.
        }
    }

    private static void run(ServerCall call, Kind kind, BiFunction<Scripts, Bytes, ScriptOrFunction> finder) {
        Arguments args = call.args();
        Bytes subject = args.next();
        boolean isFunction = kind == Kind.FUNCTION;
        // Redis looks for a function before it counts the keys, and for a script after.
        ScriptOrFunction function = isFunction ? finder.apply(call.server().scripts(), subject) : null;
        long keyCount = isFunction ? args.nextLong("Bad number of keys provided") : args.nextLong();
        check(keyCount <= args.remaining(), "Number of keys can't be greater than number of args");
        check(keyCount >= 0, "Number of keys can't be negative");
        ScriptRun.perform(
                call,
                function != null ? function : finder.apply(call.server().scripts(), subject),
                args.next(keyCount),
                args.rest());
    }

    private static ScriptOrFunction bySource(Scripts scripts, Bytes source) {
        return scripts.cache().add(source, false);
    }

    private static ScriptOrFunction bySha1(Scripts scripts, Bytes sha1) {
        return scripts.cache()
                .find(sha1)
                .orElseThrow(() -> CommandException.withCode("NOSCRIPT", "No matching script. Please use EVAL."));
    }

    private static void exists(ServerCall call) {
        call.reply().array(call.args().remaining());
        call.args()
                .rest()
                .forEach(sha1 ->
                        call.reply().flag(call.server().scripts().cache().contains(sha1)));
    }

    private static void flush(ServerCall call) {
        check(call.args().isAtFlushMode(), "SCRIPT FLUSH only support SYNC|ASYNC option");
        call.server().scripts().cache().clear();
        call.reply().ok();
    }
}
