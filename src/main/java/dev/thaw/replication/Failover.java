package dev.thaw.replication;

import static dev.thaw.command.CommandException.check;

import dev.thaw.command.CommandException;
import dev.thaw.config.Address;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A primary's exchange of roles with one of its replicas. Writes are held back from its start to its end.
 *
 * <pre>
 * none --start--> waiting --a replica has every write--> following it --it accepts PSYNC FAILOVER--> none, as a replica
 *                    '--abort or timeout--> none              '--abort, or it refuses--> none, as a primary
 * </pre>
 */
public final class Failover {
    /**
     * What FAILOVER asks for.
     *
     * @param target empty for whichever replica catches up first
     * @param isForced whether the target takes over at the timeout, whatever it lacks
     */
    public record Plan(Optional<Address> target, Optional<Duration> timeout, boolean isForced) {}

    private static final Logger LOG = LoggerFactory.getLogger(Failover.class);

    private final ReplicationContext context;
    private final Replication replication;
    private @Nullable Plan plan;
    private long startedAt;

    Failover(ReplicationContext context, Replication replication) {
        this.context = context;
        this.replication = replication;
    }

    public boolean isUnderWay() {
        return plan != null;
    }

    /** Throws the error reply if the plan cannot be carried out. */
    public void start(Plan wanted) {
        check(!isUnderWay(), "FAILOVER already in progress.");
        check(!replication.isReplica(), "FAILOVER is not valid when server is a replica.");
        check(replication.replicas().count() > 0, "FAILOVER requires connected replicas.");
        check(
                !wanted.isForced()
                        || (wanted.timeout().isPresent() && wanted.target().isPresent()),
                "FAILOVER with force option requires both a timeout and target HOST and IP.");
        wanted.target().ifPresent(this::checkTarget);
        LOG.info(
                "Holding writes back for a failover to {}.",
                wanted.target().map(Address::toString).orElse("any replica"));
        startedAt = context.nanos();
        setPlan(wanted);
    }

    /** Leaves this server a primary. Without a failover it does nothing. */
    public void abort(String reason) {
        if (isUnderWay()) {
            LOG.warn("The failover is given up, as {}.", reason);
            replication.promote();
            setPlan(null);
        }
    }

    /** Answers PSYNC FAILOVER, by which the primary with this replication id hands its role to this server. */
    public void takeOver(String id) {
        check(replication.isReplica(), "PSYNC FAILOVER can't be sent to a master.");
        check(
                id.equals(replication.replicas().stream().backlog().position().id()),
                "PSYNC FAILOVER replid must match my replid.");
        check(!isUnderWay(), "PSYNC FAILOVER can't be sent to a server that is failing over.");
        check(!replication.hasDiverged(), "PSYNC FAILOVER can't be sent to a replica whose data has diverged.");
        replication.promote();
    }

    /** The server that this one follows has accepted its PSYNC. */
    void finish() {
        if (isUnderWay()) {
            LOG.info("The failover is complete.");
            setPlan(null);
        }
    }

    void tick() {
        if (plan == null || replication.isReplica()) {
            return;
        }
        Optional<Address> caughtUp = caughtUp(plan.target());
        Duration waited = Duration.ofNanos(context.nanos() - startedAt);
        if (caughtUp.isPresent()) {
            replication.follow(caughtUp.get());
        } else if (plan.timeout().filter(limit -> waited.compareTo(limit) >= 0).isPresent()) {
            if (plan.isForced()) {
                LOG.warn("The failover is forced, so the writes that its target lacks are lost.");
                replication.follow(plan.target().orElseThrow());
            } else {
                abort("no replica caught up in time");
            }
        }
    }

    /** As INFO shows it. */
    String state() {
        if (!isUnderWay()) {
            return "no-failover";
        }
        return replication.isReplica() ? "failover-in-progress" : "waiting-for-sync";
    }

    private void checkTarget(Address target) {
        Replica replica = replication
                .replicas()
                .connected()
                .filter(candidate -> isAt(candidate, target))
                .findAny()
                .orElseThrow(() -> CommandException.of("FAILOVER target HOST and PORT is not a replica."));
        check(replica.state() == Replica.State.ONLINE, "FAILOVER target replica is not online.");
    }

    // A replica that has announced no port, such as redis-cli --replica, is no server that could take over.
    private Optional<Address> caughtUp(Optional<Address> target) {
        return replication
                .replicas()
                .connected()
                .filter(replica -> replica.has(replication.offset(), false))
                .filter(replica -> target.map(address -> isAt(replica, address))
                        .orElseGet(() -> replica.address().port() != 0))
                .map(Replica::address)
                .findFirst();
    }

    private static boolean isAt(Replica replica, Address address) {
        return replica.address().port() == address.port()
                && replica.address().host().equalsIgnoreCase(address.host());
    }

    private void setPlan(@Nullable Plan next) {
        plan = next;
        context.clients().pause().setFailingOver(next != null);
        // A read that deleted an expired key would move the offset that the replica is to reach.
        context.keyspace().setHidesExpired(next != null || replication.isReplica());
        context.wakeUp().run();
    }
}
