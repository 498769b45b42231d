package dev.thaw.command.scripting;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.NOSCRIPT;

import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;

/** The scripts that the server holds. */
public final class ScriptCommands {
    public static final Family FAMILY = Family.of(
            Group.SCRIPTING,
            command("SCRIPT")
                    .summary("Manages the stored scripts.")
                    .subcommands(command("EXISTS", "sha1 [sha1 ...]")
                            .arity(-3)
                            .flags(NOSCRIPT)
                            .summary("Tells which scripts are stored.")
                            .handler(ScriptCommands::exists)));

    private ScriptCommands() {}

    private static void exists(Call call) {
        call.reply().array(call.args().remaining());
        call.args()
                .rest()
                .forEach(sha1 -> call.reply().flag(call.server().scripts().contains(sha1)));
    }
}
