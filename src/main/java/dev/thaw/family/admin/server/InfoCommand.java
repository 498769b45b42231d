package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Category;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import java.util.List;
import java.util.StringJoiner;

/** INFO. */
public final class InfoCommand {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("INFO", "[section [section ...]]")
                    .arity(-1)
                    .flags(LOADING, STALE)
                    .categories(Category.DANGEROUS)
                    .summary("Reports the server's state and figures.")
                    .handler(onServer(InfoCommand::info)));

    private InfoCommand() {}

    private static void info(ServerCall call) {
        List<Bytes> wanted = call.args().hasNext() ? call.args().rest() : List.of(Bytes.of("default"));
        StringJoiner text = new StringJoiner("\r\n");
        for (InfoSection section : InfoSection.ALL) {
            if (wanted.stream().anyMatch(section::isNamedBy)) {
                text.add(section.render(call.server()));
            }
        }
        call.reply().verbatim(Bytes.of(text.toString()));
    }
}
