package dev.thaw.family.admin.replication;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.config.Address;
import dev.thaw.engine.ServerCall;
import dev.thaw.replication.Failover;
import java.time.Duration;
import java.util.Optional;

/** Reads FAILOVER's arguments, and starts or aborts a {@link Failover}. */
final class FailoverCommand {
    private static final int MAX_PORT = 65_535;

    private FailoverCommand() {}

    static void run(ServerCall call) {
        CommandException.check(
                !call.isInCluster(), "FAILOVER not allowed in cluster mode. Use CLUSTER FAILOVER command instead.");
        Failover failover = call.server().replication().failover();
        if (call.args().remaining() == 1 && call.args().accept("ABORT")) {
            check(failover.isUnderWay(), "No failover in progress.");
            failover.abort("FAILOVER ABORT asks for that");
        } else {
            failover.start(parse(call.args()));
        }
        call.reply().ok();
    }

    private static Failover.Plan parse(Arguments args) {
        Optional<Address> target = Optional.empty();
        Optional<Duration> timeout = Optional.empty();
        boolean isForced = false;
        while (args.hasNext()) {
            if (timeout.isEmpty() && args.remaining() > 1 && args.accept("TIMEOUT")) {
                long millis = args.nextLong();
                check(millis > 0, "FAILOVER timeout must be greater than 0");
                timeout = Optional.of(Duration.ofMillis(millis));
            } else if (target.isEmpty() && args.remaining() > 2 && args.accept("TO")) {
                String host = args.next().latin1();
                long port = args.nextLong();
                // A number that is no port is not an error of its own: it names no replica.
                target = Optional.of(new Address(host, port < 0 || port > MAX_PORT ? -1 : (int) port));
            } else if (!isForced && args.accept("FORCE")) {
                isForced = true;
            } else {
                throw CommandException.syntax();
            }
        }
        return new Failover.Plan(target, timeout, isForced);
    }
}
