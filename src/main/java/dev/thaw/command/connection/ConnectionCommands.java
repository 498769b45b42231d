package dev.thaw.command.connection;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_AUTH;
import static dev.thaw.command.Flag.STALE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.Client;
import dev.thaw.command.ClientLabels;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.command.ServerState;
import dev.thaw.resp.Protocol;
import dev.thaw.resp.ReplyWriter;
import java.util.stream.Stream;

/** Greetings and farewells. */
public final class ConnectionCommands {
    public static final Family FAMILY = Family.of(
            Group.CONNECTION,
            command("PING", "[message]")
                    .arity(-1)
                    .flags(FAST)
                    .summary("Answers PONG, or the message.")
                    .handler(ConnectionCommands::ping),
            command("ECHO", "message")
                    .arity(2)
                    .flags(LOADING, STALE, FAST)
                    .summary("Answers with the message.")
                    .handler((db, args, reply) -> reply.bulk(args.next())),
            command("SELECT", "index")
                    .arity(2)
                    .flags(LOADING, STALE, FAST)
                    .summary("Changes the connection's database.")
                    .handler(ConnectionCommands::select),
            command("HELLO", "[protover [AUTH username password] [SETNAME clientname]]")
                    .arity(-1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                    .summary("Chooses the protocol and describes the server.")
                    .handler(ConnectionCommands::hello),
            command("QUIT")
                    .arity(-1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                    .summary("Closes the connection.")
                    .handler(ConnectionCommands::quit));

    private ConnectionCommands() {}

    private static void ping(Call call) {
        Arguments args = call.args();
        if (args.remaining() > 1) {
            throw args.wrongNumber();
        }
        if (args.hasNext()) {
            call.reply().bulk(args.next());
        } else {
            call.reply().status("PONG");
        }
    }

    private static void select(Call call) {
        call.client().select(call.database(call.args().nextInt()));
        call.reply().ok();
    }

    private static void hello(Call call) {
        Arguments args = call.args();
        Client client = call.client();
        Protocol protocol = args.hasNext() ? readProtocol(args) : client.protocol();
        Bytes name = client.labels().get(ClientLabels.Label.NAME);
        while (args.hasNext()) {
            if (args.accept("AUTH", 2)) {
                authenticate(args.next(2).get(0));
            } else if (args.accept("SETNAME", 1)) {
                name = ClientCommands.checkedName(args.next());
            } else {
                throw CommandException.of(
                        "Syntax error in HELLO option '" + args.next().latin1() + "'");
            }
        }
        client.labels().set(ClientLabels.Label.NAME, name);
        client.switchTo(protocol);

        ReplyWriter reply = call.reply().map(7);
        reply.bulk("server").bulk("redis");
        reply.bulk("version").bulk(ServerState.REDIS_VERSION);
        reply.bulk("proto").integer(protocol.number());
        reply.bulk("id").integer(client.id());
        reply.bulk("mode").bulk("standalone");
        reply.bulk("role").bulk("master");
        reply.bulk("modules").array(0);
    }

    private static Protocol readProtocol(Arguments args) {
        long number = args.nextLong("Protocol version is not an integer or out of range");
        return Stream.of(Protocol.values())
                .filter(protocol -> protocol.number() == number)
                .findAny()
                .orElseThrow(() -> CommandException.withCode("NOPROTO", "unsupported protocol version"));
    }

    // The only user is Redis's default one, which takes any password.
    private static void authenticate(Bytes user) {
        if (!user.equals(Bytes.of("default"))) {
            throw CommandException.withCode("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
    }

    private static void quit(Call call) {
        call.reply().ok();
        call.client().closeAfterReply();
    }
}
