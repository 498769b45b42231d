package dev.thaw.family.admin.replication;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.ALLOW_BUSY;
import static dev.thaw.command.Flag.BLOCKING;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.NO_ASYNC_LOADING;
import static dev.thaw.command.Flag.NO_MULTI;
import static dev.thaw.command.Flag.REPLICATION_LINK;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.command.Arguments;
import dev.thaw.command.Category;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Address;
import dev.thaw.config.Directives;
import dev.thaw.engine.ServerCall;
import dev.thaw.family.data.support.Waits;
import dev.thaw.replication.Failover;
import dev.thaw.replication.PrimaryState;
import dev.thaw.replication.Replicas;
import dev.thaw.replication.Replication;
import dev.thaw.replication.ReplicationOffset;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Choosing a role, the commands between a primary and its replicas, and waiting for those. */
public final class ReplicationCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            roleChanger("REPLICAOF").summary("Follows a primary, or with NO ONE becomes one."),
            roleChanger("SLAVEOF").summary("Is the older name of REPLICAOF."),
            command("FAILOVER", "[TO host port [FORCE]] [ABORT] [TIMEOUT milliseconds]")
                    .arity(-1)
                    .flags(ADMIN, NOSCRIPT, STALE)
                    .summary("Exchanges roles with a replica, once that has every write.")
                    .handler(onServer(FailoverCommand::run)),
            command("ROLE")
                    .arity(1)
                    .flags(NOSCRIPT, LOADING, STALE, FAST)
                    .categories(Category.ADMIN, Category.DANGEROUS)
                    .summary("Says whether this is a primary or a replica, and how far it has got.")
                    .handler(onServer(call -> call.server().replication().describeRole(call.reply()))),
            command("PSYNC", "replicationid offset [FAILOVER]")
                    .arity(-3)
                    .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                    .summary("Asks, as a replica, for the stream from an offset on, or else a snapshot first.")
                    .handler(onServer(call -> sync(
                            call,
                            Optional.of(new ReplicationOffset(
                                    call.args().next().latin1(), call.args().nextLong() - 1))))),
            command("SYNC")
                    .arity(1)
                    .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                    .summary("Asks for a snapshot, and the stream after it.")
                    .handler(onServer(call -> sync(call, Optional.empty()))),
            command("REPLCONF", "[option value [option value ...]]")
                    .arity(-1)
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE, ALLOW_BUSY, REPLICATION_LINK)
                    .summary("Carries what a primary and a replica tell each other.")
                    .handler(onServer(ReplicationCommands::replconf)),
            command("WAIT", "numreplicas timeout")
                    .arity(3)
                    .flags(BLOCKING)
                    .categories(Category.CONNECTION)
                    .summary("Waits until some replicas have this connection's writes.")
                    .handler(onServer(ReplicationCommands::waitForReplicas)),
            command("WAITAOF", "numlocal numreplicas timeout")
                    .arity(4)
                    .flags(BLOCKING)
                    .categories(Category.CONNECTION)
                    .summary("Waits until this connection's writes are on disk, here and on some replicas.")
                    .handler(onServer(ReplicationCommands::waitForLogs)));

    // An address is shown in INFO and the log, where it must stay one word.
    private static final String HOST = "[\\w.:%-]{1,255}";

    private ReplicationCommands() {}

    private static CommandBuilder roleChanger(String name) {
        return command(name, "<host port | NO ONE>")
                .arity(3)
                .flags(ADMIN, NOSCRIPT, STALE, NO_ASYNC_LOADING)
                .handler(onServer(ReplicationCommands::replicaof));
    }

    private static void replicaof(ServerCall call) {
        Replication replication = call.server().replication();
        check(!call.isInCluster(), "REPLICAOF not allowed in cluster mode.");
        check(!replication.failover().isUnderWay(), "REPLICAOF not allowed while failing over.");
        Bytes host = call.args().next();
        if (host.is("NO") && call.args().accept("ONE")) {
            replication.promote();
            call.reply().ok();
            return;
        }
        check(!call.client().is(Client.Flag.REPLICA), "Command is not valid when client is a replica.");
        Address primary = new Address(host.latin1(), (int) call.args().nextLong(0, 65_535, "Invalid master port"));
        check(primary.host().matches(HOST), "Invalid master host");
        if (replication
                .primaryState()
                .map(PrimaryState::address)
                .filter(primary::equals)
                .isPresent()) {
            call.reply().status("OK Already connected to specified master");
        } else {
            replication.follow(primary);
            call.reply().ok();
        }
    }

    private static void sync(ServerCall call, Optional<ReplicationOffset> reached) {
        if (call.client().isLink()) {
            return;
        }
        call.server().cluster().ifPresent(cluster -> cluster.checkMayFeed(Replicas.addressOf(call.client())));
        Failover failover = call.server().replication().failover();
        if (call.args().accept("FAILOVER")) {
            check(!call.isInCluster(), "PSYNC FAILOVER not allowed in cluster mode.");
            failover.takeOver(reached.orElseThrow().id());
        }
        if (failover.isUnderWay()) {
            throw CommandException.withCode("NOMASTERLINK", "Can't SYNC while failing over");
        }
        if (call.server().replication().isStale()) {
            throw CommandException.withCode("NOMASTERLINK", "Can't SYNC while not connected with my master");
        }
        if (call.server().replication().hasDiverged()) {
            throw CommandException.withCode("NOMASTERLINK", "Can't SYNC while my data differs from my master's");
        }
        call.events().forget(call.client());
        call.server().replication().replicas().add(call.client(), reached);
    }

    private static void replconf(ServerCall call) {
        Arguments args = call.args();
        checkSyntax(args.remaining() % 2 == 0);
        while (args.hasNext()) {
            if (args.accept("ACK")) {
                long applied = Integers.parse(args.next()).orElse(-1);
                long logged = args.accept("FACK") ? Integers.parse(args.next()).orElse(-1) : -1;
                call.server().replication().replicas().acknowledge(call.client(), applied, logged);
                return;
            }
            if (args.accept("GETACK")) {
                call.server().replication().primaryState().ifPresent(PrimaryState::acknowledge);
                return;
            }
            if (args.accept("CLUSTER-NODE")) {
                Bytes id = args.next();
                check(
                        call.server()
                                .cluster()
                                .filter(cluster -> id.is(cluster.myself().id()))
                                .isPresent(),
                        "This is another node");
            } else {
                introduce(call.client().labels(), args);
            }
        }
        call.reply().ok();
    }

    private static void introduce(ClientLabels labels, Arguments args) {
        Bytes option = args.next();
        switch (option.toLowerCase().latin1()) {
            case "listening-port" -> labels.set(ClientLabels.Label.ANNOUNCED_PORT, Bytes.of(args.nextInt()));
            case "rdb-only" -> labels.set(ClientLabels.Label.SNAPSHOT_ONLY, Bytes.of(args.nextLong(0, 1)));
            case "ip-address" -> {
                check(args.peek().latin1().matches(HOST), "REPLCONF ip-address is no host name or address");
                labels.set(ClientLabels.Label.ANNOUNCED_HOST, args.next());
            }
            case "version" -> {
                check(
                        args.peek().latin1().matches("\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}"),
                        "REPLCONF version must be as 9.1.0");
                labels.set(ClientLabels.Label.VALKEY_VERSION, args.next());
            }
            case "capa" -> args.next();
            default -> throw CommandException.of("Unrecognized REPLCONF option: " + option.latin1());
        }
    }

    private static void waitForReplicas(ServerCall call) {
        check(
                !call.server().replication().isReplica(),
                "WAIT cannot be used with replica instances. Please also note that since Redis 4.0 if a replica is configured to be writable (which is not the default) writes to replicas are just local and are not propagated.");
        long wanted = call.args().nextLong();
        LongSupplier count = countOf(call, false);
        await(call, () -> count.getAsLong() >= wanted, () -> call.reply().integer(count.getAsLong()));
    }

    private static void waitForLogs(ServerCall call) {
        boolean wantsOwn = call.args().nextLong(0, 1) == 1;
        long wanted = call.args().nextCount();
        check(
                !call.server().replication().isReplica(),
                "WAITAOF cannot be used with replica instances. Please also note that writes to replicas are just local and are not propagated.");
        check(
                !wantsOwn || call.setting(Directives.APPENDONLY),
                "WAITAOF cannot be used when numlocal is set but appendonly is disabled.");
        BooleanSupplier own = call.server().persistence().aofMark();
        LongSupplier count = countOf(call, true);
        await(
                call,
                () -> (!wantsOwn || own.getAsBoolean() || !call.setting(Directives.APPENDONLY))
                        && count.getAsLong() >= wanted,
                () -> call.reply().array(2).flag(own.getAsBoolean()).integer(count.getAsLong()));
    }

    private static LongSupplier countOf(ServerCall call, boolean inTheirLogs) {
        return () ->
                call.server().replication().replicas().countWith(call.client().writtenUpTo(), inTheirLogs);
    }

    /** The answer is the same whether the wait is over or given up. */
    private static void await(ServerCall call, BooleanSupplier isOver, Runnable answer) {
        call.serveOrBlock(
                Waits.keyless(Waits.millis(call.args(), call.db().now())),
                () -> {
                    boolean over = isOver.getAsBoolean();
                    if (over) {
                        answer.run();
                    }
                    return over;
                },
                answer);
        if (call.client().is(Client.Flag.BLOCKED)) {
            call.server().replication().replicas().askForAcknowledgements();
        }
    }
}
