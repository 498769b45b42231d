package dev.thaw.family.admin.connection;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.HEALTH_CHECK;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_AUTH;
import static dev.thaw.command.Flag.REPLICATION_LINK;
import static dev.thaw.command.Flag.SELECTS_DATABASE;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.command.Flag.UNQUEUED;
import static dev.thaw.command.Flag.WHILE_SUBSCRIBED;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.Redaction;
import dev.thaw.config.Directives;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.stream.Stream;

/** Greetings and farewells. */
public final class ConnectionCommands {
    public static final Family FAMILY = Family.of(
            Group.CONNECTION,
            command("PING", "[message]")
                    .arity(-1)
                    .flags(FAST, WHILE_SUBSCRIBED, HEALTH_CHECK, REPLICATION_LINK)
                    .summary("Answers PONG, or the message.")
                    .handler(onServer(ConnectionCommands::ping)),
            command("ECHO", "message")
                    .arity(2)
                    .flags(LOADING, STALE, FAST)
                    .summary("Answers with the message.")
                    .handler((db, args, reply) -> reply.bulk(args.next())),
            command("SELECT", "index")
                    .arity(2)
                    .flags(LOADING, STALE, FAST, REPLICATION_LINK, SELECTS_DATABASE)
                    .summary("Changes the connection's database.")
                    .handler(onServer(ConnectionCommands::select)),
            command("HELLO", "[protover [AUTH username password] [SETNAME clientname]]")
                    .arity(-1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                    .redacts(Redaction.after("AUTH", 2).and(Redaction.after("AUTH2", 2)))
                    .summary("Chooses the protocol and describes the server.")
                    .handler(onServer(ConnectionCommands::hello)),
            command("QUIT")
                    .arity(-1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY, UNQUEUED, WHILE_SUBSCRIBED)
                    .summary("Closes the connection.")
                    .handler(onServer(ConnectionCommands::quit)),
            command("RESET")
                    .arity(1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY, UNQUEUED, WHILE_SUBSCRIBED)
                    .summary("Puts the connection back as it was when new.")
                    .handler(onServer(ConnectionCommands::reset)));

    private ConnectionCommands() {}

    private static void ping(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() > 1) {
            throw args.wrongNumber();
        }
        if (call.client().is(Client.Flag.SUBSCRIBED) && call.reply().protocol() == Protocol.RESP2) {
            call.reply().array(2).bulk("pong").bulk(args.hasNext() ? args.next() : Bytes.EMPTY);
        } else if (args.hasNext()) {
            call.reply().bulk(args.next());
        } else {
            call.reply().status("PONG");
        }
    }

    private static void select(ServerCall call) {
        int index = call.args().nextInt();
        CommandException.check(index == 0 || !call.isInCluster(), "SELECT is not allowed in cluster mode");
        call.client().select(call.database(index));
        call.reply().ok();
    }

    private static void hello(ServerCall call) {
        Arguments args = call.args();
        Client client = call.client();
        Protocol protocol = args.hasNext() ? readProtocol(args) : client.protocol();
        List<Bytes> login = List.of();
        Bytes name = client.labels().get(ClientLabels.Label.NAME);
        while (args.hasNext()) {
            if (args.accept("AUTH", 2)) {
                login = args.next(2);
            } else if (args.accept("SETNAME", 1)) {
                name = ClientCommands.checkedName(args.next());
            } else {
                throw CommandException.of(
                        "Syntax error in HELLO option '" + args.next().latin1() + "'");
            }
        }
        if (!login.isEmpty()) {
            call.server().acl().authenticate(client, login.get(0), login.get(1), "HELLO");
        }
        if (call.server().acl().awaitsLogin(client)) {
            throw CommandException.withCode(
                    "NOAUTH",
                    "HELLO must be called with the client already authenticated, otherwise the HELLO <proto> AUTH <user> <pass> option can be used to authenticate the client and select the RESP protocol version at the same time");
        }
        client.labels().set(ClientLabels.Label.NAME, name);
        client.writer().switchTo(protocol);

        ReplyWriter reply = call.reply().map(7);
        reply.bulk("server").bulk("redis");
        reply.bulk("version").bulk(call.setting(Directives.REDIS_VERSION).toString());
        reply.bulk("proto").integer(protocol.number());
        reply.bulk("id").integer(client.id());
        reply.bulk("mode").bulk(call.isInCluster() ? "cluster" : "standalone");
        reply.bulk("role").bulk(call.server().replication().isReplica() ? "replica" : "master");
        reply.bulk("modules").array(0);
    }

    private static Protocol readProtocol(Arguments args) {
        long number = args.nextLong("Protocol version is not an integer or out of range");
        return Stream.of(Protocol.values())
                .filter(protocol -> protocol.number() == number)
                .findAny()
                .orElseThrow(() -> CommandException.withCode("NOPROTO", "unsupported protocol version"));
    }

    private static void quit(ServerCall call) {
        call.reply().ok();
        call.client().closeAfterReply();
    }

    private static void reset(ServerCall call) {
        Client client = call.client();
        CommandException.check(!client.isLink(), "can only reset normal client connections");
        call.server().acl().resetAuthentication(client);
        client.transaction().end();
        call.events().forget(client);
        client.set(Client.Flag.NO_EVICT, false);
        client.set(Client.Flag.NO_TOUCH, false);
        client.set(Client.Flag.READS_REPLICA, false);
        client.setReplies(Client.Replies.ON);
        client.labels().set(ClientLabels.Label.NAME, Bytes.EMPTY);
        client.writer().switchTo(Protocol.RESP2);
        client.select(call.database(0));
        call.reply().status("RESET");
    }
}
