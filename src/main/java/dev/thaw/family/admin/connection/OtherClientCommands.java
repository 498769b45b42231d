package dev.thaw.family.admin.connection;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.client.Clients;
import dev.thaw.client.Connection;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.engine.ClientDescription;
import dev.thaw.engine.ServerCall;
import dev.thaw.family.data.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The subcommands of CLIENT that look at other connections, or act on them. */
final class OtherClientCommands {
    private static final String TYPE = "TYPE <NORMAL | MASTER | REPLICA | PUBSUB>";

    static final List<CommandBuilder> SUBCOMMANDS = List.of(
            admin("LIST", "[" + TYPE + " | ID client-id [client-id ...]]", -2)
                    .summary("Describes the connections.")
                    .handler(onServer(OtherClientCommands::list)),
            admin(
                            "KILL",
                            "<ip:port | ID client-id | " + TYPE
                                    + " | USER username | ADDR ip:port | LADDR ip:port | SKIPME <YES | NO> | MAXAGE seconds ...>",
                            -3)
                    .summary("Closes connections.")
                    .handler(onServer(OtherClientCommands::kill)),
            admin("UNBLOCK", "client-id [TIMEOUT | ERROR]", -3)
                    .summary("Ends a client's blocking command.")
                    .handler(onServer(OtherClientCommands::unblock)),
            admin("PAUSE", "milliseconds [WRITE | ALL]", -3)
                    .summary("Holds back all commands, or writes, for a time.")
                    .handler(onServer(OtherClientCommands::pause)),
            admin("UNPAUSE", "", 2).summary("Ends a pause.").handler(onServer(OtherClientCommands::unpause)));

    private OtherClientCommands() {}

    private static CommandBuilder admin(String name, String syntax, int arity) {
        return ClientCommands.subcommand(name, syntax, arity).flags(ADMIN);
    }

    private static void list(ServerCall call) {
        Arguments args = call.args();
        Clients clients = call.server().clients();
        Stream<Client> listed = clients.all().stream();
        if (args.remaining() == 2 && args.accept("TYPE")) {
            listed = listed.filter(ofType(args.next()));
        } else if (args.accept("ID", 1)) {
            listed = Stream.generate(() -> args.nextLong("Invalid client ID")).limit(args.remaining()).toList().stream()
                    .flatMap(id -> clients.withId(id).stream());
        }
        args.expectEnd();
        call.reply()
                .verbatim(Bytes.of(listed.map(client -> ClientDescription.of(call.server(), client))
                        .collect(Collectors.joining())));
    }

    private static void kill(ServerCall call) {
        Arguments args = call.args();
        boolean byAddressAlone = args.remaining() == 1;
        Predicate<Client> doomed = byAddressAlone ? at(args.next(), Connection::remoteText) : readFilters(call);
        List<Client> victims =
                call.server().clients().all().stream().filter(doomed).toList();
        victims.forEach(call.server().clients()::kill);
        if (byAddressAlone) {
            check(!victims.isEmpty(), "No such client");
            call.reply().ok();
        } else {
            call.reply().integer(victims.size());
        }
    }

    private static Predicate<Client> readFilters(ServerCall call) {
        Arguments args = call.args();
        Predicate<Client> doomed = client -> true;
        boolean sparesCaller = true;
        while (args.hasNext()) {
            if (args.accept("SKIPME", 1)) {
                sparesCaller = args.accept("YES");
                checkSyntax(sparesCaller || args.accept("NO"));
            } else {
                doomed = doomed.and(readFilter(call));
            }
        }
        return sparesCaller ? doomed.and(client -> client != call.client()) : doomed;
    }

    private static Predicate<Client> readFilter(ServerCall call) {
        Arguments args = call.args();
        long now = call.server().time().nanos();
        if (args.accept("ID", 1)) {
            long id = args.nextLong(1, Long.MAX_VALUE, "client-id should be greater than 0");
            return client -> client.id() == id;
        }
        if (args.accept("MAXAGE", 1)) {
            long seconds = args.nextLong("maxage is not an integer or out of range");
            check(seconds > 0, "maxage should be greater than 0");
            return client -> client.age(now).toSeconds() >= seconds;
        }
        if (args.accept("USER", 1)) {
            String user = args.next().latin1();
            check(call.server().acl().users().named(user).isPresent(), "No such user '" + user + "'");
            return client -> client.userName().equals(user);
        }
        if (args.accept("TYPE", 1)) {
            return ofType(args.next());
        }
        boolean local = args.accept("LADDR");
        checkSyntax(local || args.accept("ADDR"));
        return at(args.next(), local ? Connection::localText : Connection::remoteText);
    }

    private static Predicate<Client> at(Bytes address, Function<Connection, String> end) {
        return client -> address.is(end.apply(client.connection()));
    }

    private static Predicate<Client> ofType(Bytes type) {
        check(
                Stream.of("normal", "pubsub", "master", "replica", "slave").anyMatch(type::is),
                "Unknown client type '" + type.latin1() + "'");
        return client -> type.is(client.type()) || (type.is("replica") && client.is(Client.Flag.REPLICA));
    }

    private static void unblock(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() > 2) {
            throw args.badSubcommandSyntax();
        }
        Bytes id = args.next();
        boolean withError = args.accept("ERROR");
        check(!args.hasNext() || args.accept("TIMEOUT"), "CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
        Optional<Client> client = call.server().clients().withId(Arguments.toLong(id));
        call.reply().flag(client.isPresent() && call.events().blocked().interrupt(client.get(), withError));
    }

    private static void pause(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() > 2) {
            throw args.badSubcommandSyntax();
        }
        Duration time = Waits.millis(args, call.db().now());
        boolean writesOnly = args.accept("WRITE");
        check(!args.hasNext() || args.accept("ALL"), "CLIENT PAUSE mode must be WRITE or ALL");
        call.server().clients().pause().extend(call.server().time().nanos(), time.toNanos(), !writesOnly);
        call.reply().ok();
    }

    private static void unpause(ServerCall call) {
        call.server().clients().pause().end();
        call.server().clients().resumePostponed();
        call.reply().ok();
    }
}
