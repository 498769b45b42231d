package dev.thaw.command.admin;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.STALE;

import dev.thaw.command.Call;
import dev.thaw.command.Category;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;

/** COMMAND. */
public final class IntrospectionCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            declare("COMMAND", "", -1)
                    .summary("Describes every command.")
                    .handler(IntrospectionCommands::info)
                    .subcommands(
                            declare("COUNT", "", 2)
                                    .summary("Counts the commands.")
                                    .handler(call -> call.reply()
                                            .integer(call.server()
                                                    .commands()
                                                    .topLevel()
                                                    .size())),
                            declare("INFO", "[command-name [command-name ...]]", -2)
                                    .summary("Gives the arity, flags and key positions of commands.")
                                    .handler(IntrospectionCommands::info),
                            declare("DOCS", "[command-name [command-name ...]]", -2)
                                    .summary("Gives the summaries and arguments of commands.")
                                    .handler(IntrospectionCommands::docs)));

    private IntrospectionCommands() {}

    private static CommandBuilder declare(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(LOADING, STALE).categories(Category.CONNECTION);
    }

    private static void info(Call call) {
        List<Optional<Command>> commands = requested(call);
        ReplyWriter reply = call.reply().array(commands.size());
        commands.forEach(
                found -> found.ifPresentOrElse(command -> CommandDescriptions.info(reply, command), reply::nil));
    }

    private static void docs(Call call) {
        CommandDescriptions.docs(
                call.reply(), requested(call).stream().flatMap(Optional::stream).toList());
    }

    private static List<Optional<Command>> requested(Call call) {
        CommandTable table = call.server().commands();
        return call.args().hasNext()
                ? call.args().rest().stream().map(table::named).toList()
                : table.topLevel().stream().map(Optional::of).toList();
    }
}
