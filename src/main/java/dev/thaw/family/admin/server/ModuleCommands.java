package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.command.Family;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.engine.ServerState;
import dev.thaw.resp.ReplyWriter;
import java.util.List;

/** Names the modules whose commands are built in, since clients choose what to send by that. */
public final class ModuleCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("MODULE")
                    .summary("Describes the modules.")
                    .subcommands(command("LIST")
                            .arity(2)
                            .flags(Flag.ADMIN, Flag.NOSCRIPT)
                            .summary("Lists the modules whose commands are built in.")
                            .handler(onServer(ModuleCommands::list))));

    // That of the release whose behaviour is followed, 8.8.0.
    private static final int VERSION = 80_800;

    private ModuleCommands() {}

    static void describe(ServerState server, InfoSection.Fields fields) {
        namesIn(server)
                .forEach(name -> fields.put(
                        "module",
                        "name=" + name + ",ver=" + VERSION + ",api=1,filters=0,usedby=[],using=[],options=[]"));
    }

    private static void list(ServerCall call) {
        List<String> names = namesIn(call.server());
        ReplyWriter reply = call.reply().array(names.size());
        for (String name : names) {
            reply.map(4).bulk("name").bulk(name).bulk("ver").integer(VERSION);
            reply.bulk("path").bulk("").bulk("args").array(0);
        }
    }

    private static List<String> namesIn(ServerState server) {
        return server.commands().topLevel().stream()
                .flatMap(command -> command.group().module().stream())
                .distinct()
                .toList();
    }
}
