package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.command.Arguments;
import dev.thaw.command.Category;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.command.KeyUse;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** COMMAND. */
public final class IntrospectionCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            declare("COMMAND", "", -1)
                    .summary("Describes every command.")
                    .handler(onServer(IntrospectionCommands::info))
                    .subcommands(
                            declare("COUNT", "", 2)
                                    .summary("Counts the commands.")
                                    .handler(onServer(call -> call.reply()
                                            .integer(call.server()
                                                    .commands()
                                                    .topLevel()
                                                    .size()))),
                            declare("INFO", "[command-name [command-name ...]]", -2)
                                    .summary("Gives the arity, flags and key positions of commands.")
                                    .handler(onServer(IntrospectionCommands::info)),
                            declare("DOCS", "[command-name [command-name ...]]", -2)
                                    .summary("Gives the summaries and arguments of commands.")
                                    .handler(onServer(IntrospectionCommands::docs)),
                            declare("LIST", "[FILTERBY <MODULE module-name | ACLCAT category | PATTERN pattern>]", -2)
                                    .summary("Lists the names of commands.")
                                    .handler(onServer(IntrospectionCommands::list)),
                            declare("GETKEYS", "command [arg [arg ...]]", -3)
                                    .summary("Picks the keys out of a request.")
                                    .handler(onServer(call -> keys(call, false))),
                            declare("GETKEYSANDFLAGS", "command [arg [arg ...]]", -3)
                                    .summary("Picks the keys out of a request, with what it does to each.")
                                    .handler(onServer(call -> keys(call, true)))));

    private IntrospectionCommands() {}

    private static CommandBuilder declare(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(LOADING, STALE).categories(Category.CONNECTION);
    }

    private static void info(ServerCall call) {
        List<Optional<Command>> commands = requested(call);
        ReplyWriter reply = call.reply().array(commands.size());
        commands.forEach(
                found -> found.ifPresentOrElse(command -> CommandDescriptions.info(reply, command), reply::nil));
    }

    private static void docs(ServerCall call) {
        CommandDescriptions.docs(
                call.reply(), requested(call).stream().flatMap(Optional::stream).toList());
    }

    private static void list(ServerCall call) {
        Predicate<Command> filter = call.args().accept("FILTERBY", 2) ? readFilter(call.args()) : command -> true;
        call.args().expectEnd();
        call.reply()
                .bulks(call.server().commands().withSubcommands().stream()
                        .filter(filter)
                        .map(command -> Bytes.of(command.name()))
                        .toList());
    }

    private static Predicate<Command> readFilter(Arguments args) {
        Bytes kind = args.next();
        Bytes wanted = args.next().toLowerCase();
        if (kind.is("ACLCAT")) {
            return command -> command.categories().stream().anyMatch(category -> wanted.is(category.name()));
        }
        if (kind.is("MODULE")) {
            return command -> command.group().module().filter(wanted::is).isPresent();
        }
        checkSyntax(kind.is("PATTERN"));
        return command -> Glob.of(wanted).matches(Bytes.of(command.name()));
    }

    private static void keys(ServerCall call, boolean withUses) {
        List<Bytes> words = call.args().rest();
        Command command = Optional.ofNullable(call.server().commands().find(words))
                .orElseThrow(() -> CommandException.of("Invalid command specified"));
        check(
                command.keys().stream().anyMatch(spec -> spec.use() != KeyUse.CHANNEL),
                "The command has no key arguments");
        check(command.accepts(words.size()), "Invalid number of arguments specified for command");
        List<Bytes> keys = command.keysIn(words);
        check(!keys.isEmpty() || command.has(Flag.NO_MANDATORY_KEYS), "Invalid arguments specified for command");
        if (!withUses) {
            call.reply().bulks(keys);
            return;
        }
        call.reply().array(keys.size());
        command.usesIn(words)
                .forEach(key -> CommandDescriptions.statuses(
                        call.reply().array(2).bulk(key.name()), key.use().flags()));
    }

    private static List<Optional<Command>> requested(ServerCall call) {
        CommandTable table = call.server().commands();
        return call.args().hasNext()
                ? call.args().rest().stream().map(table::named).toList()
                : table.topLevel().stream().map(Optional::of).toList();
    }
}
