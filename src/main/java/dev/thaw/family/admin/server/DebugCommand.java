package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.PROTECTED;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.cluster.node.SlotExport;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import java.util.concurrent.TimeUnit;

/** DEBUG, as far as the tests of clients and applications use it. */
public final class DebugCommand {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command(
                            "DEBUG",
                            "<CLUSTER-IGNORE-LEASE | CLUSTER-STOP-MOVES-AFTER step | DIGEST | DIGEST-VALUE [key ...] | ERROR message | PANIC | RELOAD | SLEEP seconds | SET-ACTIVE-EXPIRE <0 | 1>>")
                    .flags(ADMIN, NOSCRIPT, LOADING, STALE, PROTECTED)
                    .summary("Helps tests, where enable-debug-command allows it.")
                    .handler(onServer(DebugCommand::debug)));

    private DebugCommand() {}

    private static void debug(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() == 1 && args.accept("DIGEST")) {
            call.reply().status(DataDigest.ofAll(call.server().keyspace()));
        } else if (args.accept("DIGEST-VALUE")) {
            call.reply().array(args.remaining());
            args.rest().forEach(key -> call.reply().status(DataDigest.ofValue(call.db(), key)));
        } else if (args.remaining() == 2 && args.accept("ERROR")) {
            throw CommandException.exactly(args.next().latin1());
        } else {
            act(call);
            call.reply().ok();
        }
    }

    private static void act(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() == 1 && args.accept("RELOAD")) {
            check(!call.server().loadStatus().loading(), "DEBUG RELOAD cannot run during a load");
            call.server().persistence().reload();
        } else if (args.remaining() == 1 && args.accept("PANIC")) {
            call.server().panic();
        } else if (args.remaining() == 2 && args.accept("SLEEP")) {
            sleep((long) (args.nextDouble() * 1000));
        } else if (args.remaining() == 2 && args.accept("SET-ACTIVE-EXPIRE")) {
            call.server().setExpiresActively(args.nextLong() != 0);
        } else if (call.isInCluster() && args.remaining() == 1 && args.accept("CLUSTER-IGNORE-LEASE")) {
            call.server().cluster().orElseThrow().ignoreLease();
        } else if (call.isInCluster() && args.remaining() == 2 && args.accept("CLUSTER-STOP-MOVES-AFTER")) {
            call.server().cluster().orElseThrow().stopMovesAfter(args.nextOf(SlotExport.Step.values()));
        } else {
            throw CommandException.of("unknown subcommand or wrong number of arguments for '"
                    + args.next().latin1() + "'. Thaw has DEBUG "
                    + call.command().syntax() + ".");
        }
    }

    private static void sleep(long millis) {
        try {
            TimeUnit.MILLISECONDS.sleep(millis);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
