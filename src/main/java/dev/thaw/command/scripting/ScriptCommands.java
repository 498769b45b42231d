package dev.thaw.command.scripting;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.WRITE;

import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.Scripts;
import java.util.function.Consumer;

/** The scripts that the server holds. */
public final class ScriptCommands {
    public static final Family FAMILY = Family.of(
            Group.SCRIPTING,
            command("SCRIPT")
                    .summary("Manages the stored scripts.")
                    .subcommands(
                            command("EXISTS", "sha1 [sha1 ...]")
                                    .arity(-3)
                                    .flags(NOSCRIPT)
                                    .summary("Tells which scripts are stored.")
                                    .handler(ScriptCommands::exists),
                            flush(Scripts::flushScripts).summary("Forgets the stored scripts.")),
            command("FUNCTION")
                    .summary("Manages the function libraries.")
                    .subcommands(flush(Scripts::flushLibraries).flags(WRITE).summary("Removes every library.")));

    private ScriptCommands() {}

    private static CommandBuilder flush(Consumer<Scripts> action) {
        return command("FLUSH", "[ASYNC | SYNC]").flags(NOSCRIPT).handler(call -> {
            check(call.args().isAtFlushMode(), call.command().title() + " only supports SYNC|ASYNC option");
            action.accept(call.server().scripts());
            call.reply().ok();
        });
    }

    private static void exists(Call call) {
        call.reply().array(call.args().remaining());
        call.args()
                .rest()
                .forEach(sha1 -> call.reply().flag(call.server().scripts().contains(sha1)));
    }
}
