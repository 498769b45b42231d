package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import dev.thaw.acl.RuleException;
import dev.thaw.acl.Users;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.command.CommandTable;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.config.ConfigLine;
import dev.thaw.config.DescriptorLimit;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.family.Catalog;
import dev.thaw.memory.Heap;
import dev.thaw.memory.HeapGuard;
import dev.thaw.platform.Time;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.ClusterNode;
import dev.thaw.server.replica.PeerLinks;
import dev.thaw.server.replica.PrimaryLinks;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that is checked, found and opened before a server's first actor runs.
 *
 * @param time stands still if as-of says so
 * @param node present if the server has cluster seeds
 */
record Startup(
        Settings settings,
        CommandTable commands,
        Users users,
        Time time,
        InitialLoad data,
        Optional<Snapshot> snapshot,
        Optional<ClusterNode> node) {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    /** On failure it lets go of the files itself, since no server exists yet to do so. */
    static Startup of(Settings settings, Time time, Progress progress, Optional<Embedding> embedding)
            throws ServerException {
        check(settings);
        CommandTable commands = embedding.map(Embedding::commands).orElse(Catalog.COMMANDS);
        Users users = usersOf(settings, commands);
        InitialLoad data = InitialLoad.find(
                settings, embedding, new HeapGuard(embedding.isPresent() ? Heap.shared() : Heap.own()), progress);
        Optional<ClusterNode> node = Optional.empty();
        try {
            if (!settings.get(ClusterDirectives.SEEDS).isEmpty()) {
                node = Optional.of(
                        ClusterNode.prepare(settings, data.startup(), embedding.flatMap(Embedding::neighbourhood)));
            } else if (data.startup().usesDisk()
                    && settings.opened().isEmpty()
                    && Files.exists(ClusterDirectives.fileOf(settings))) {
                throw new ServerException(settings.directory()
                        + " is that of a node of a cluster, whose keys would have two writers; give it its --cluster-seeds, or remove "
                        + ClusterDirectives.FILE_NAME + " to serve them alone.");
            }
            Optional<Snapshot> snapshot =
                    data.open(frozen(settings, time, Optional.empty()).clock(), node);
            Time serversTime = frozen(settings, time, snapshot);
            settings.get(Directives.AS_OF)
                    .ifPresent(unused -> LOG.info(
                            "The clock stands still at {}.", serversTime.clock().instant()));
            return new Startup(settings, commands, users, serversTime, data, snapshot, node);
        } catch (ServerException failure) {
            node.ifPresent(ClusterNode::close);
            data.startup().release();
            throw failure;
        }
    }

    /** Whether the load must wait until the cluster has said which slots are this node's. */
    boolean awaitsSlots() {
        return node.isPresent() && snapshot.isPresent() && data.isShared();
    }

    ClusterHost clusterHost(Actors actors, Runnable wakeUp) {
        return node.isPresent()
                ? node.get().hostWith(new PeerLinks(actors, wakeUp))
                : ClusterHost.alone(settings.get(ClusterDirectives.ANNOUNCE_IP));
    }

    private static Time frozen(Settings settings, Time time, Optional<Snapshot> snapshot) {
        return settings.get(Directives.AS_OF)
                .map(asOf -> time.frozenAt(
                        asOf.resolve(snapshot.flatMap(found -> found.metadata().createdAt()))))
                .orElse(time);
    }

    private static void check(Settings settings) throws ServerException {
        Optional<String> conflict = settings.conflict();
        if (conflict.isPresent()) {
            throw new ServerException(conflict.get() + ".");
        }
        if (!settings.ineffective().isEmpty()) {
            LOG.info(
                    "These settings mean nothing to Thaw, and are passed over: {}.",
                    String.join(", ", settings.ineffective()));
        }
        settings.fitTo(DescriptorLimit.ofProcess()).ifPresent(LOG::warn);
        PrimaryLinks.tlsOf(settings);
    }

    private static Users usersOf(Settings settings, CommandTable commands) throws ServerException {
        try {
            Users users = new Users(settings, commands);
            Optional<Path> file = settings.file(NetworkDirectives.ACLFILE);
            if (file.isPresent()) {
                users.replaceAll(ConfigLine.readPlain(file.get()));
            }
            if (!settings.get(NetworkDirectives.REQUIREPASS).isEmpty()
                    && users.defaultUser().needsNoPassword()) {
                throw new ServerException(
                        "The default user is declared with nopass, which would override requirepass; remove one of the two.");
            }
            return users;
        } catch (RuleException wrong) {
            throw new ServerException("The users cannot be set up: " + wrong.getMessage() + ".");
        } catch (SettingsException unreadable) {
            throw new ServerException(requireNonNull(unreadable.getMessage()));
        }
    }
}
