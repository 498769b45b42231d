package dev.thaw.family.admin.connection;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ClientDescription;
import dev.thaw.engine.ServerCall;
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
                                    .handler(onServer(call ->
                                            call.reply().integer(call.client().id()))),
                            subcommand("GETNAME", "", 2)
                                    .summary("Gives the connection's name.")
                                    .handler(onServer(ClientCommands::getName)),
                            subcommand("SETNAME", "name", 3)
                                    .summary("Names the connection.")
                                    .handler(onServer(ClientCommands::setName)),
                            subcommand("SETINFO", "<LIB-NAME name | LIB-VER version>", 4)
                                    .summary("Records which library the client uses.")
                                    .handler(onServer(ClientCommands::setInfo)),
                            subcommand("INFO", "", 2)
                                    .summary("Describes the connection.")
                                    .handler(onServer(call -> call.reply()
                                            .verbatim(Bytes.of(ClientDescription.of(call.server(), call.client()))))),
                            subcommand("REPLY", "<ON | OFF | SKIP>", 3)
                                    .summary("Turns replies on or off, or skips the next.")
                                    .handler(onServer(ClientCommands::reply)),
                            toggle("NO-EVICT", Client.Flag.NO_EVICT)
                                    .flags(ADMIN)
                                    .summary("Marks the connection as one never to evict."),
                            toggle("NO-TOUCH", Client.Flag.NO_TOUCH)
                                    .summary("Keeps the connection's commands from counting as uses of keys."))
                    .subcommands(OtherClientCommands.SUBCOMMANDS)
                    .subcommands(TrackingCommands.SUBCOMMANDS));

    private ClientCommands() {}

    public static CommandBuilder subcommand(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(NOSCRIPT, LOADING, STALE);
    }

    private static CommandBuilder toggle(String name, Client.Flag mark) {
        return subcommand(name, "<ON | OFF>", 3).handler(onServer(call -> {
            boolean on = call.args().accept("ON");
            checkSyntax(on || call.args().accept("OFF"));
            call.client().set(mark, on);
            call.reply().ok();
        }));
    }

    private static void reply(ServerCall call) {
        Client.Replies mode =
                call.args().nextOf(new Client.Replies[] {Client.Replies.ON, Client.Replies.OFF, Client.Replies.SKIP});
        if (mode != Client.Replies.SKIP || call.client().replies() != Client.Replies.OFF) {
            call.client().setReplies(mode);
        }
        call.reply().ok();
    }

    private static void getName(ServerCall call) {
        Bytes name = call.client().labels().get(ClientLabels.Label.NAME);
        call.reply().bulkOrNil(name.isEmpty() ? Optional.empty() : Optional.of(name));
    }

    private static void setName(ServerCall call) {
        call.client()
                .labels()
                .set(ClientLabels.Label.NAME, checkedName(call.args().next()));
        call.reply().ok();
    }

    private static void setInfo(ServerCall call) {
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
