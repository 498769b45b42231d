package dev.thaw.server.cluster;

import static java.util.Objects.requireNonNull;

import dev.thaw.cluster.control.Membership;
import dev.thaw.cluster.control.NoQuorumException;
import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.control.Registers;
import dev.thaw.cluster.control.Timing;
import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterText;
import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.ddata.Key;
import org.apache.pekko.cluster.ddata.LWWRegister;
import org.apache.pekko.cluster.ddata.Replicator;
import org.apache.pekko.cluster.ddata.ReplicatorSettings;
import org.apache.pekko.cluster.ddata.SelfUniqueAddress;
import org.apache.pekko.pattern.Patterns;
import org.jspecify.annotations.Nullable;

/**
 * The registers, in Pekko's Distributed Data. Reads and writes name how many nodes they need: Pekko's own majority is
 * one of the present members, which a lone node would satisfy.
 */
final class ReplicatedRegisters implements Registers {
    private final ActorSystem<?> system;
    private final NodeStore store;
    private final Supplier<Membership> members;
    private final Timing timing;
    private final SelfUniqueAddress self;
    private volatile @Nullable ActorRef replicator;

    ReplicatedRegisters(ActorSystem<?> system, NodeStore store, Supplier<Membership> members, Timing timing) {
        this.system = system;
        this.store = store;
        this.members = members;
        this.timing = timing;
        this.self = new SelfUniqueAddress(Cluster.get(system).selfUniqueAddress());
    }

    boolean isStarted() {
        return replicator != null;
    }

    /** From here on this node's registers merge with those of the other members. */
    void start(Runnable onNewBallot) {
        Props durable = Props.create(RegisterStore.class, () -> new RegisterStore(store, self, onNewBallot))
                .withDispatcher(ClusterSystem.BLOCKING_DISPATCHER);
        ReplicatorSettings settings = ReplicatorSettings.apply(system.classicSystem())
                .withDurableKeys(Set.of(RegisterStore.TERM.id(), RegisterStore.BALLOT.id()))
                .withDurableStoreProps(durable);
        replicator =
                ((ExtendedActorSystem) system.classicSystem()).systemActorOf(Replicator.props(settings), "registers");
    }

    @Override
    public Membership membership() {
        return members.get();
    }

    @Override
    public Ballot localBallot() {
        return store.ballot();
    }

    @Override
    public long readTerm(int nodes) throws NoQuorumException {
        return read(RegisterStore.TERM, nodes).timestamp();
    }

    @Override
    public void writeTerm(long term, int nodes) throws NoQuorumException {
        write(RegisterStore.TERM, RegisterStore.register(self, term, ""), nodes);
    }

    @Override
    public Ballot readBallot(int nodes) throws NoQuorumException {
        LWWRegister<?> register = read(RegisterStore.BALLOT, nodes);
        Ballot known = store.ballot();
        Ballot ballot = register.timestamp() == known.stamp()
                ? known
                : ClusterText.parseBallot(register.getValue().toString());
        try {
            store.merge(ballot); // The replicator stores it too, but perhaps only after the node has acted on it.
        } catch (IOException unsaved) {
            throw new NoQuorumException();
        }
        return ballot;
    }

    @Override
    public void writeBallot(Ballot ballot, int nodes) throws NoQuorumException {
        write(RegisterStore.BALLOT, registerOf(ballot), nodes);
    }

    @Override
    public void announce(Ballot ballot) {
        var unused = Patterns.ask(
                requireNonNull(replicator),
                update(RegisterStore.BALLOT, registerOf(ballot), new Replicator.WriteAll(timing.patience())),
                timing.patience());
    }

    private LWWRegister<String> registerOf(Ballot ballot) {
        return RegisterStore.register(self, ballot.stamp(), ClusterText.of(ballot));
    }

    private LWWRegister<?> read(Key<LWWRegister<String>> key, int nodes) throws NoQuorumException {
        Replicator.ReadConsistency from =
                nodes > 1 ? new Replicator.ReadFrom(nodes, timing.patience()) : Replicator.readLocal();
        if (ask(new Replicator.Get<>(key, from)) instanceof Replicator.GetSuccess<?> found) {
            return (LWWRegister<?>) found.dataValue();
        }
        throw new NoQuorumException();
    }

    private void write(Key<LWWRegister<String>> key, LWWRegister<String> register, int nodes) throws NoQuorumException {
        Replicator.WriteConsistency to =
                nodes > 1 ? new Replicator.WriteTo(nodes, timing.patience()) : Replicator.writeLocal();
        if (!(ask(update(key, register, to)) instanceof Replicator.UpdateSuccess<?>)) {
            throw new NoQuorumException();
        }
    }

    private static Replicator.Update<LWWRegister<String>> update(
            Key<LWWRegister<String>> key, LWWRegister<String> register, Replicator.WriteConsistency to) {
        return new Replicator.Update<>(key, register, to, present -> present.merge(register));
    }

    private Object ask(Object message) throws NoQuorumException {
        ActorRef target = replicator;
        if (target == null) {
            throw new NoQuorumException();
        }
        return ClusterSystem.await(Patterns.ask(target, message, timing.lease()), timing.lease())
                .orElseThrow(NoQuorumException::new);
    }
}
