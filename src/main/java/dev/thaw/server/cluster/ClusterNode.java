package dev.thaw.server.cluster;

import static java.util.Objects.requireNonNull;

import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Report;
import dev.thaw.cluster.map.SlotSet;
import dev.thaw.cluster.node.ClusterBus;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.cluster.node.PeerLink;
import dev.thaw.cluster.node.Renewal;
import dev.thaw.command.CommandException;
import dev.thaw.config.Address;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.persistence.StorageException;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.ServerException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;

/** A server's membership of a cluster with seeds, as the rest of the server sees it. */
public final class ClusterNode implements ClusterBus {
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(15);

    private record Running(NodeAgent agent, ActorRef<NodeActor.Message> actor) {}

    private final BusSettings bus;
    private final NodeStore store;
    private final Optional<Neighbourhood> neighbourhood;
    private final AtomicBoolean isStepAsked = new AtomicBoolean();
    private final CompletableFuture<Done> admitted = new CompletableFuture<>();
    private volatile SlotSet slots = SlotSet.NONE;

    private volatile Optional<Running> running = Optional.empty();

    private ClusterNode(BusSettings bus, NodeStore store, Optional<Neighbourhood> neighbourhood) {
        this.bus = bus;
        this.store = store;
        this.neighbourhood = neighbourhood;
    }

    /** Checks the settings and opens the node's file. Nothing runs yet. */
    public static ClusterNode prepare(Settings settings, StartupFiles startup, Optional<Neighbourhood> neighbourhood)
            throws ServerException {
        BusSettings bus = BusSettings.of(settings);
        boolean hasMap = startup.usesDisk() && Files.exists(ClusterDirectives.fileOf(settings));
        if (!hasMap) {
            bus.checkMayFound();
        }
        try {
            NodeStore store = startup.usesDisk()
                    ? NodeStore.open(settings.directory(), settings.get(Directives.PORT))
                    : neighbourhood.map(Neighbourhood::store).orElseGet(NodeStore::inMemory);
            // The keys of other nodes' slots would be deleted, and this may be their only copy.
            if (store.ballot().maps().isEmpty() && startup.holdsOwnData(settings)) {
                store.close();
                throw new ServerException(
                        settings.directory()
                                + " holds data that is no part of a cluster; give each node an empty --dir, and that data with --restore.");
            }
            return new ClusterNode(bus, store, neighbourhood);
        } catch (StorageException unusable) {
            throw new ServerException(requireNonNull(unusable.getMessage()));
        }
    }

    public ClusterHost hostWith(PeerLink.Connector peers) {
        return new ClusterHost(
                store.nodeId(), bus.announced().host(), bus.announced().port(), Optional.of(this), peers);
    }

    /** Begins to look for the other nodes. */
    public void start(Actors actors, ActorRef<KeyspaceActor.Message> keyspace, Identity self, LongSupplier nanos) {
        Consumer<Renewal> onRenewal = renewal -> {
            keyspace.tell(new KeyspaceActor.Renew(renewal));
            if (renewal.lease().isPresent()) {
                slots = renewal.map()
                        .flatMap(map -> map.node(self.id()))
                        .orElseThrow()
                        .slots();
                admitted.complete(Done.done());
            }
        };
        NodeAgent agent = new NodeAgent(
                bus,
                store,
                neighbourhood,
                self,
                new NodeAgent.Outlets(
                        nanos,
                        onRenewal,
                        this::renewSoon,
                        reason -> actors.crashed().completeExceptionally(new ServerException(reason))));

        running = Optional.of(new Running(
                agent, actors.spawn(NodeActor.Message.class, NodeActor.create(agent, isStepAsked), "node")));
    }

    /** Completes once a map has this process, so that {@link #slots} is known. It fails if the node is closed first. */
    public CompletableFuture<Done> admitted() {
        return admitted;
    }

    /** Those that the node owned when it last renewed its lease. */
    public SlotSet slots() {
        return slots;
    }

    /** Whether the node is up in Pekko's cluster, so that others can join through it. */
    public boolean isMember() {
        return system().filter(system -> system.isUp() && !system.hasEnded()).isPresent();
    }

    /** Has the others give up on a node at once. */
    public void down(Address busAddress) {
        system().ifPresent(system -> system.down(busAddress));
    }

    /** Stops talking to the other nodes, without a word to them. */
    public void disconnect() {
        suspend(false);
    }

    public void reconnect() {
        running.ifPresent(found -> found.actor().tell(new NodeActor.Resume()));
    }

    /** Leaves the cluster, unless it is disconnected, and lets go of the node's file. */
    public void close() {
        suspend(true);
        running.ifPresent(found -> found.actor().tell(new NodeActor.Stop()));
        admitted.cancel(false);
        store.close();
    }

    @Override
    public void report(Report report) {
        running.ifPresent(found -> found.agent().report(report));
    }

    @Override
    public CompletableFuture<Long> request(Change change) {
        CommandException unanswered = CommandException.withCode(
                "CLUSTERDOWN", "The coordinator has not answered; the change may still take effect");
        return system().map(system -> system.ask(change).toCompletableFuture())
                .orElseGet(() -> CompletableFuture.failedFuture(unanswered))
                .handleAsync(
                        (answer, failure) -> {
                            if (failure != null || answer.startsWith("-")) {
                                throw failure != null ? unanswered : CommandException.exactly(answer.substring(1));
                            }
                            return Long.valueOf(answer);
                        },
                        Runnable::run);
    }

    @Override
    public void renewSoon() {
        if (isStepAsked.compareAndSet(false, true)) {
            running.ifPresent(found -> found.actor().tell(new NodeActor.Step()));
        }
    }

    private Optional<ClusterSystem> system() {
        return running.flatMap(found -> found.agent().system());
    }

    private void suspend(boolean politely) {
        running.ifPresent(found -> {
            CompletableFuture<Done> outcome = new CompletableFuture<>();
            found.actor().tell(new NodeActor.Suspend(politely, outcome));
            ClusterSystem.await(outcome, STOP_PATIENCE);
        });
    }
}
