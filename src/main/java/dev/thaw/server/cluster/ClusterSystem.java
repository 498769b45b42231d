package dev.thaw.server.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.thaw.cluster.control.Membership;
import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.control.Timing;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.Identity;
import dev.thaw.cluster.map.Report;
import dev.thaw.config.Address;
import dev.thaw.server.actor.PekkoConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.AskPattern;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.ClusterSingleton;
import org.apache.pekko.cluster.typed.SingletonActor;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;

/**
 * One life of a node in Pekko Cluster. It has its own actor system, so a slow command delays no heartbeat, and a node
 * that has been downed can replace it and keep its data. Ids travel as roles.
 */
final class ClusterSystem {
    static final String BLOCKING_DISPATCHER = "thaw-blocking-dispatcher";

    private static final String NAME = "thaw-cluster";
    private static final String NODE = "node-";
    private static final String PROCESS = "process-";
    private static final String CLUSTER = "cluster-";
    private static final PekkoConfig CONFIG = PekkoConfig.withCluster(ClusterSystem.class, "cluster.conf");
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(3);

    private final Timing timing;
    private final ActorSystem<?> system;
    private final Cluster cluster;
    private final ReplicatedRegisters registers;
    private final ActorRef<CoordinatorActor.Message> coordinator;
    private final Set<String> everUp = new HashSet<>();
    private OptionalLong upSince = OptionalLong.empty();

    ClusterSystem(BusSettings bus, Identity self, NodeStore store) {
        timing = bus.timing();
        List<String> roles = new ArrayList<>(List.of(NODE + self.id(), PROCESS + self.process()));
        store.ballot().agreed().ifPresent(map -> roles.add(CLUSTER + map.id()));
        ActorSystemSetup setup = CONFIG.setupWith(configOf(bus, roles).withFallback(CONFIG.get()));
        system = ActorSystem.create(
                Behaviors.empty(),
                NAME,
                bus.tls()
                        .map(tls -> setup.and(SSLEngineProviderSetup.create(unused -> new BusTls(tls))))
                        .orElse(setup));
        cluster = Cluster.get(system);
        registers = new ReplicatedRegisters(system, store, this::membership, timing);
        Behavior<CoordinatorActor.Message> restarting = Behaviors.supervise(CoordinatorActor.create(registers, bus))
                .onFailure(SupervisorStrategy.restartWithBackoff(timing.renewal(), timing.renewal(), 0));
        coordinator = ClusterSingleton.get(system)
                .init(SingletonActor.of(restarting, "coordinator")
                        .withProps(DispatcherSelector.fromConfig(BLOCKING_DISPATCHER)));
    }

    ReplicatedRegisters registers() {
        return registers;
    }

    /** Asks these until one that is a member answers. */
    void joinThrough(List<Address> others) {
        cluster.joinSeedNodes(others.stream().map(this::inPekko).toList());
    }

    /** Joins a node that is known to be a member, or with its own address founds a cluster. */
    void join(Address member) {
        cluster.join(inPekko(member));
    }

    /** Has the others give up on a node at once, instead of waiting for its heartbeats. */
    void down(Address member) {
        cluster.down(inPekko(member));
    }

    /** Whether a cluster has taken the node in, though it may not be up yet. */
    boolean hasJoined() {
        return members().anyMatch(member -> member.uniqueAddress().equals(cluster.selfUniqueAddress()));
    }

    boolean isUp() {
        return cluster.selfMember().status().equals(MemberStatus.up());
    }

    boolean hasEnded() {
        return cluster.isTerminated()
                || cluster.selfMember().status().equals(MemberStatus.down())
                || system.getWhenTerminated().toCompletableFuture().isDone();
    }

    /** The ids of the clusters that members belonged to when they joined. */
    Stream<String> clusterIds() {
        return members().flatMap(member -> roleOf(member, CLUSTER).stream());
    }

    /** The id of the node that runs the coordinator, or will soon. */
    String coordinatorNode() {
        return members()
                .filter(member -> member.status().equals(MemberStatus.up()))
                .min(Member.ageOrdering())
                .flatMap(member -> roleOf(member, NODE))
                .orElse("");
    }

    CompletionStage<String> tell(Report report) {
        return AskPattern.ask(
                coordinator,
                replyTo -> new CoordinatorActor.Hear(report, replyTo),
                timing.patience(),
                system.scheduler());
    }

    CompletionStage<String> ask(Change change) {
        return AskPattern.ask(
                coordinator,
                replyTo -> new CoordinatorActor.Ask(change, replyTo),
                timing.nodeTimeout(),
                system.scheduler());
    }

    synchronized Membership membership() {
        List<Membership.Member> members = members()
                .filter(member -> !member.status().equals(MemberStatus.joining()))
                .map(member -> new Membership.Member(
                        roleOf(member, NODE).orElse(""),
                        roleOf(member, PROCESS).orElse(""),
                        new Address(
                                member.address().getHost().orElse("").replaceAll("[\\[\\]]", ""),
                                member.address().getPort().orElse(0)),
                        member.status().equals(MemberStatus.up())))
                .toList();
        Set<String> up = members.stream()
                .filter(Membership.Member::isUp)
                .map(Membership.Member::process)
                .collect(Collectors.toSet());
        everUp.addAll(up);
        upSince = upSince.isEmpty() && isUp() ? OptionalLong.of(System.nanoTime()) : upSince;
        return new Membership(
                members,
                everUp.stream().filter(process -> !up.contains(process)).collect(Collectors.toSet()),
                Duration.ofNanos(System.nanoTime() - upSince.orElse(System.nanoTime())));
    }

    /** Tells the others, so that they need not wait for heartbeats to fail. With a member unreachable that may not finish. */
    void leave() {
        if (isUp() && members().count() > 1) {
            CompletableFuture<Boolean> removed = new CompletableFuture<>();
            cluster.registerOnMemberRemoved((Runnable) () -> removed.complete(true));
            cluster.leave(cluster.selfAddress());
            await(removed, STOP_PATIENCE);
        }
    }

    /** Stops without a word to the others, and frees the port. */
    void stop() {
        system.terminate();
        await(system.getWhenTerminated(), STOP_PATIENCE);
    }

    /** The result, unless it is a failure or comes too late. */
    static <T> Optional<T> await(CompletionStage<T> step, Duration patience) {
        try {
            return Optional.of(step.toCompletableFuture().get(patience.toNanos(), TimeUnit.NANOSECONDS));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } catch (ExecutionException | TimeoutException unanswered) {
            return Optional.empty();
        }
    }

    private Stream<Member> members() {
        return StreamSupport.stream(cluster.state().getMembers().spliterator(), false);
    }

    private org.apache.pekko.actor.Address inPekko(Address node) {
        return new org.apache.pekko.actor.Address(
                cluster.selfAddress().protocol(), NAME, hostInPekko(node), node.port());
    }

    private static String hostInPekko(Address node) {
        return node.host().contains(":") ? "[" + node.host() + "]" : node.host();
    }

    private static Optional<String> roleOf(Member member, String prefix) {
        return member.getRoles().stream()
                .filter(role -> role.startsWith(prefix))
                .map(role -> role.substring(prefix.length()))
                .findAny();
    }

    private static Config configOf(BusSettings bus, List<String> roles) {
        Timing timing = bus.timing();
        Map<String, Object> values = new HashMap<>();
        values.put("remote.artery.transport", bus.tls().isPresent() ? "tls-tcp" : "tcp");
        values.put("remote.artery.canonical.hostname", hostInPekko(bus.announced()));
        values.put("remote.artery.canonical.port", bus.announced().port());
        values.put("remote.artery.bind.hostname", hostInPekko(bus.bound()));
        values.put("remote.artery.bind.port", bus.bound().port());
        values.put("cluster.roles", roles);
        values.put("cluster.failure-detector.acceptable-heartbeat-pause", timing.patience());
        values.put("cluster.split-brain-resolver.stable-after", timing.lease());
        // Until a node that has rejoined at its old address has been reached by all, it and they would down each other.
        values.put("cluster.failure-detector.expected-response-after", timing.nodeTimeout());
        values.put("remote.artery.advanced.stop-quarantined-after-idle", timing.patience());
        Stream.of("outbound-restart-backoff", "handshake-retry-interval", "inject-handshake-interval")
                .forEach(name -> values.put(
                        "remote.artery.advanced." + name, timing.renewal().dividedBy(2)));
        // The margin is far below Pekko's advice, because it is the lease that fences a removed node.
        Stream.of("failure-detector.heartbeat-interval", "down-removal-margin", "distributed-data.gossip-interval")
                .forEach(name -> values.put("cluster." + name, timing.renewal()));
        Stream.of(
                        "gossip-interval",
                        "leader-actions-interval",
                        "unreachable-nodes-reaper-interval",
                        "periodic-tasks-initial-delay",
                        "singleton.hand-over-retry-interval",
                        "singleton-proxy.singleton-identification-interval")
                .forEach(name -> values.put("cluster." + name, timing.step()));
        // The hand-over's retries must outlast the removal of a dead coordinator.
        values.put(
                "cluster.singleton.min-number-of-hand-over-retries",
                2 * timing.nodeTimeout().dividedBy(timing.step()));
        return ConfigFactory.parseMap(values).atKey("pekko");
    }
}
