package dev.thaw.command.connection;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.STALE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.ClientLabels;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import java.util.Optional;

/** CLIENT. */
public final class ClientCommands {
    public static final Family FAMILY = Family.of(
            Group.CONNECTION,
            command("CLIENT")
                    .summary("Describes and controls connections.")
                    .subcommands(
                            subcommand("ID", "", 2)
                                    .summary("Gives the connection's id.")
                                    .handler(call ->
                                            call.reply().integer(call.client().id())),
                            subcommand("GETNAME", "", 2)
                                    .summary("Gives the connection's name.")
                                    .handler(ClientCommands::getName),
                            subcommand("SETNAME", "name", 3)
                                    .summary("Names the connection.")
                                    .handler(ClientCommands::setName),
                            subcommand("SETINFO", "<LIB-NAME name | LIB-VER version>", 4)
                                    .summary("Records which library the client uses.")
                                    .handler(ClientCommands::setInfo)));

    private ClientCommands() {}

    private static CommandBuilder subcommand(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(NOSCRIPT, LOADING, STALE);
    }

    private static void getName(Call call) {
        Bytes name = call.client().labels().get(ClientLabels.Label.NAME);
        call.reply().bulkOrNil(name.isEmpty() ? Optional.empty() : Optional.of(name));
    }

    private static void setName(Call call) {
        call.client()
                .labels()
                .set(ClientLabels.Label.NAME, checkedName(call.args().next()));
        call.reply().ok();
    }

    private static void setInfo(Call call) {
        Bytes attribute = call.args().next();
        check(attribute.is("LIB-NAME") || attribute.is("LIB-VER"), "Unrecognized option '" + attribute.latin1() + "'");
        call.client()
                .labels()
                .set(
                        attribute.is("LIB-NAME") ? ClientLabels.Label.LIBRARY_NAME : ClientLabels.Label.LIBRARY_VERSION,
                        checkedLabel(attribute.latin1(), call.args().next()));
        call.reply().ok();
    }

    static Bytes checkedName(Bytes name) {
        return checkedLabel("Client names", name);
    }

    // CLIENT LIST parts its fields with spaces and its clients with line breaks.
    private static Bytes checkedLabel(String subject, Bytes label) {
        check(
                label.latin1().chars().allMatch(character -> character >= '!' && character <= '~'),
                subject + " cannot contain spaces, newlines or special characters.");
        return label;
    }
}
