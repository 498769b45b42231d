package dev.thaw.embedded;

import static dev.thaw.command.Command.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Address;
import dev.thaw.family.admin.acl.AclCommands;
import dev.thaw.family.admin.connection.ClientCommands;
import dev.thaw.family.admin.connection.ConnectionCommands;
import dev.thaw.family.admin.pubsub.PubSubCommands;
import dev.thaw.family.admin.server.InfoCommand;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.resp.Request;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The part of Sentinel that clients ask in order to find a primary and its replicas. It watches nothing. */
final class SentinelCommands {
    static final String NAME = "mymaster";

    record Topology(Address primary, List<Address> replicas) {}

    private final Supplier<Topology> topology;

    SentinelCommands(Supplier<Topology> topology) {
        this.topology = topology;
    }

    CommandTable table() {
        Family sentinel = Family.of(
                Group.SERVER,
                command("ROLE")
                        .arity(1)
                        .summary("Says that this is a Sentinel.")
                        .handler(call ->
                                call.reply().array(2).bulk("sentinel").array(1).bulk(NAME)),
                command("SENTINEL")
                        .summary("Describes the primary and its replicas.")
                        .subcommands(
                                command("GET-MASTER-ADDR-BY-NAME", "name")
                                        .arity(3)
                                        .summary("Gives the primary's address.")
                                        .handler(this::address),
                                command("MASTERS")
                                        .arity(2)
                                        .summary("Lists the primary.")
                                        .handler(call ->
                                                describePrimary(call.reply().array(1))),
                                query("MASTER", this::describePrimary).summary("Describes the primary."),
                                query("REPLICAS", this::describeReplicas).summary("Lists the replicas."),
                                query("SLAVES", this::describeReplicas).summary("Is the older name of REPLICAS."),
                                query("SENTINELS", reply -> reply.array(0))
                                        .summary("Lists the other Sentinels, of which there are none.")));
        return new CommandTable(List.of(
                sentinel,
                ConnectionCommands.FAMILY,
                ClientCommands.FAMILY,
                AclCommands.FAMILY,
                PubSubCommands.FAMILY,
                InfoCommand.FAMILY));
    }

    private static CommandBuilder query(String name, Consumer<ReplyWriter> answer) {
        return command(name, "name").arity(3).handler(call -> {
            CommandException.check(call.args().next().equals(Bytes.of(NAME)), "No such master with that name");
            answer.accept(call.reply());
        });
    }

    private void address(Call call) {
        Address primary = topology.get().primary();
        if (call.args().next().equals(Bytes.of(NAME))) {
            call.reply().bulks(Request.wordsOf(primary.host(), primary.port()));
        } else {
            call.reply().nilArray();
        }
    }

    private void describePrimary(ReplyWriter reply) {
        Topology now = topology.get();
        describe(
                reply,
                NAME,
                now.primary(),
                "master",
                List.of("num-slaves", now.replicas().size(), "num-other-sentinels", 0, "quorum", 1));
    }

    private void describeReplicas(ReplyWriter reply) {
        Topology now = topology.get();
        List<Object> link = List.of(
                "master-link-status",
                "ok",
                "master-host",
                now.primary().host(),
                "master-port",
                now.primary().port());
        reply.array(now.replicas().size());
        now.replicas().forEach(replica -> describe(reply, replica.toString(), replica, "slave", link));
    }

    private static void describe(ReplyWriter reply, String name, Address server, String role, List<Object> more) {
        List<Bytes> fields = Request.wordsOf(
                "name", name, "ip", server.host(), "port", server.port(), "flags", role, "role-reported", role, more);
        reply.map(fields.size() / 2);
        fields.forEach(reply::bulk);
    }
}
