package dev.thaw.embedded;

import dev.thaw.command.CommandTable;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.server.Embedding;
import dev.thaw.server.actor.ServerException;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A primary, its replicas, and an endpoint that tells clients of them as a Sentinel would. */
public final class SentinelGroup {
    private final List<EmbeddedServer> servers; // The primary comes first.
    private final EmbeddedServer endpoint;
    private final ResetPoint resetPoint = new ResetPoint();

    private SentinelGroup(List<EmbeddedServer> servers, EmbeddedServer endpoint) {
        this.servers = servers;
        this.endpoint = endpoint;
    }

    /** Returns once every replica has the primary's data. */
    public static SentinelGroup start(Blueprint blueprint, int replicas) throws ServerException {
        List<EmbeddedServer> servers = new CopyOnWriteArrayList<>();
        Settings common = blueprint.settings();
        CommandTable commands = new SentinelCommands(() -> topologyOf(servers)).table();
        Blueprint sentinel = new Blueprint(
                List.of(),
                blueprint.clock(),
                new Embedding(Optional.empty(), blueprint.embedding().system(), commands, Optional.empty()));
        if (Access.of(common).usesTls()) {
            for (Setting<?> setting : List.of(
                    NetworkDirectives.TLS_PORT,
                    NetworkDirectives.TLS_CERT_FILE,
                    NetworkDirectives.TLS_KEY_FILE,
                    NetworkDirectives.TLS_CA_CERT_FILE,
                    NetworkDirectives.TLS_AUTH_CLIENTS)) {
                sentinel = sentinel.with(setting.name(), common.text(setting));
            }
        }
        SentinelGroup group = new SentinelGroup(servers, sentinel.start());
        try {
            while (servers.size() <= replicas) {
                servers.add(blueprint.forMember("server-" + servers.size()).start());
            }
            group.followPrimary();
            return group;
        } catch (ServerException | RuntimeException failure) {
            group.all().forEach(member -> member.server().close());
            throw failure;
        }
    }

    public String masterName() {
        return SentinelCommands.NAME;
    }

    public EmbeddedServer endpoint() {
        return endpoint;
    }

    /** The primary, and then the replicas. */
    public List<EmbeddedServer> servers() {
        return List.copyOf(servers);
    }

    /** In Lettuce's form. The password is that of the primary; the endpoint has none. */
    public URI uri() {
        Access access = servers.get(0).access();
        return URI.create((access.usesTls() ? "rediss" : "redis") + "-sentinel://" + access.userInfo()
                + endpoint.address() + "#" + masterName());
    }

    /** Promotes the first replica. A primary that is running hands over all its writes first, and becomes the last replica. */
    public synchronized void failover() throws ServerException {
        EmbeddedServer old = servers.get(0);
        EmbeddedServer next = replicas().stream()
                .findFirst()
                .orElseThrow(() -> new ServerException("There is no running replica to promote."));
        if (old.server().isClosed()) {
            next.run("REPLICAOF", "NO", "ONE");
        } else {
            next.awaitSyncWith(old);
            old.run("FAILOVER", "TO", next.address().host(), next.address().port());
            Await.until(
                    "the failover",
                    () -> old.info("replication", "master_failover_state").equals("no-failover"));
        }

        servers.sort(
                Comparator.comparing((EmbeddedServer server) -> server.equals(next) ? -1 : server.equals(old) ? 1 : 0));
        String addresses = old.address().host() + " " + old.address().port() + " "
                + next.address().host() + " " + next.address().port();
        endpoint.run("PUBLISH", "+switch-master", masterName() + " " + addresses);
        if (!old.server().isClosed()) {
            // A Sentinel cuts these off too, which is what makes a client that does not listen to it ask again.
            old.run("CLIENT", "KILL", "TYPE", "normal");
            old.run("CLIENT", "KILL", "TYPE", "pubsub");
        }
        followPrimary();
    }

    public synchronized void reset() throws ServerException {
        for (EmbeddedServer replica : replicas()) {
            replica.run("REPLICAOF", "NO", "ONE");
            resetPoint.reset(replica);
        }
        resetPoint.reset(servers.get(0));
        followPrimary();
    }

    public synchronized void checkpoint() throws ServerException {
        resetPoint.moveToPresentOf(List.of(servers.get(0)));
    }

    public void forgetCheckpoint() {
        resetPoint.moveToStart();
    }

    /** The endpoint and the servers that are running, with the primary last. */
    public List<EmbeddedServer> all() {
        return Stream.of(
                        List.of(endpoint), replicas(), servers.stream().limit(1).toList())
                .flatMap(List::stream)
                .filter(member -> !member.server().isClosed())
                .toList();
    }

    private List<EmbeddedServer> replicas() {
        return servers.stream()
                .skip(1)
                .filter(replica -> !replica.server().isClosed())
                .toList();
    }

    private void followPrimary() throws ServerException {
        EmbeddedServer primary = servers.get(0);
        for (EmbeddedServer replica : replicas()) {
            replica.run("REPLICAOF", primary.address().host(), primary.address().port());
        }
        for (EmbeddedServer replica : replicas()) {
            replica.awaitSyncWith(primary);
        }
    }

    private static SentinelCommands.Topology topologyOf(List<EmbeddedServer> servers) {
        List<EmbeddedServer> now = List.copyOf(servers);
        return new SentinelCommands.Topology(
                now.get(0).address(),
                now.stream()
                        .skip(1)
                        .filter(replica -> !replica.server().isClosed())
                        .map(EmbeddedServer::address)
                        .toList());
    }
}
