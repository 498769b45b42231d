package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.thaw.command.Time;
import dev.thaw.config.BindAddress;
import dev.thaw.config.Directives;
import dev.thaw.config.Settings;
import dev.thaw.persistence.Disk;
import dev.thaw.persistence.Storage;
import dev.thaw.persistence.StorageException;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Progress;
import dev.thaw.rdb.Snapshot;
import dev.thaw.rdb.SnapshotException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server: its actor system, its keyspace, the load of its snapshot and its ports. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);
    private static final Duration STOP_TIMEOUT = Duration.ofMillis(500);

    private final ActorSystem<Void> system;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final CompletableFuture<Done> loaded = new CompletableFuture<>();
    private final CompletableFuture<Boolean> serving;
    private final CompletableFuture<Done> shutDown = new CompletableFuture<>();
    private final CompletableFuture<Done> crashed;
    private int port;

    private Server(Settings settings, Time time, Storage storage) {
        serving = loaded.thenCompose(done -> storage.ready());

        system = ActorSystem.create(Behaviors.empty(), "thaw", PekkoConfig.VALUE);
        keyspace = spawn(
                KeyspaceActor.Message.class,
                KeyspaceActor.create(settings, time, storage, () -> shutDown.complete(Done.done())),
                "keyspace",
                DispatcherSelector.fromConfig("thaw-keyspace-dispatcher"));
        crashed = system.getWhenTerminated()
                .toCompletableFuture()
                .thenCompose(
                        done -> CompletableFuture.failedFuture(
                                new StartException(
                                        "The server has stopped on an error that its log shows; if memory ran out, raise -Xmx in JAVA_OPTS.")));
    }

    /** Begins, on another thread, the part of starting that needs no settings. Calling this is optional. */
    public static void prepare() {
        new Thread(() -> requireNonNull(PekkoConfig.VALUE), "thaw-prepare").start();
    }

    /** Returns once the server listens, which may be before it has loaded. It takes over the settings. */
    public static Server start(Settings settings, Time time, Progress progress) throws StartException {
        Optional<String> conflict = settings.conflict();
        if (conflict.isPresent()) {
            throw new StartException(conflict.get() + ".");
        }
        Storage storage = openStorage(settings);
        Optional<Snapshot> snapshot = openSnapshot(storage, settings);
        Optional<Instant> frozenAt = settings.get(Directives.AS_OF)
                .map(asOf ->
                        asOf.resolve(snapshot.flatMap(found -> found.metadata().createdAt())));
        frozenAt.ifPresent(instant -> LOG.info("The clock stands still at {}.", instant));
        // Commands replayed over half a base would be wrong, and the next rewrite would destroy the rest.
        boolean salvage = settings.get(Directives.SALVAGE) && !storage.replaysLog();
        List<BindAddress> addresses = settings.get(Directives.BIND);
        int wantedPort = settings.get(Directives.PORT);
        Server server = new Server(settings, frozenAt.map(time::frozenAt).orElse(time), storage);
        LoadLog log = new LoadLog(progress, frozenAt.isPresent(), storage.replaysLog(), server.loaded);
        try {
            snapshot.ifPresentOrElse(found -> server.load(found, salvage, log), server::loadNothing);
            server.port = new Listeners(server.system, server.keyspace).open(addresses, wantedPort);
            server.keyspace.tell(new KeyspaceActor.Listening(server.port));
            return server;
        } catch (StartException failure) {
            server.close();
            throw failure;
        }
    }

    private static Storage openStorage(Settings settings) throws StartException {
        try {
            return new Storage(settings, new Disk());
        } catch (StorageException unusable) {
            throw new StartException(requireNonNull(unusable.getMessage()));
        }
    }

    private static Optional<Snapshot> openSnapshot(Storage storage, Settings settings) throws StartException {
        if (storage.snapshot().isEmpty()) {
            return Optional.empty();
        }
        try {
            LOG.info("Loading {}.", storage.snapshot().get());
            return Optional.of(Snapshot.open(storage.snapshot().get(), settings.get(Directives.RDBCHECKSUM)));
        } catch (SnapshotException unreadable) {
            storage.release();
            throw new StartException(requireNonNull(unreadable.getMessage()));
        }
    }

    private void loadNothing() {
        keyspace.tell(new KeyspaceActor.BeginLoad());
        keyspace.tell(new KeyspaceActor.CommitLoad(new Metadata(), system.ignoreRef()));
        loaded.complete(Done.done());
    }

    private void load(Snapshot snapshot, boolean salvage, LoadLog log) {
        keyspace.tell(new KeyspaceActor.BeginLoad());
        spawn(
                RdbLoaderActor.Message.class,
                RdbLoaderActor.create(snapshot, salvage, keyspace, log),
                "loader",
                DispatcherSelector.fromConfig("thaw-blocking-dispatcher"));
    }

    // An actor that fails takes the server with it, or clients would wait for ever.
    private <M> ActorRef<M> spawn(Class<M> messageType, Behavior<M> behavior, String name, Props props) {
        return system.systemActorOf(Behaviors.intercept(() -> new StopOnFailure<>(messageType), behavior), name, props);
    }

    public int port() {
        return port;
    }

    /** Waits until the data is being served. */
    public void awaitLoaded() throws StartException {
        await(CompletableFuture.anyOf(serving, crashed));
    }

    /** Asks the server to save what is due and stop. If it cannot save, it logs why and goes on. */
    public void requestStop() {
        keyspace.tell(new KeyspaceActor.Stop());
    }

    /** Waits until the server has stopped on request or on SHUTDOWN, unless the load or the server fails first. */
    public void awaitStop() throws StartException {
        await(CompletableFuture.anyOf(shutDown, serving.thenCompose(done -> crashed), crashed));
        LOG.info("Stopping.");
    }

    private static void await(CompletableFuture<?> outcome) throws StartException {
        try {
            outcome.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof StartException explained) {
                throw explained;
            }
            if (failure.getCause() instanceof StorageException explained) {
                throw new StartException(requireNonNull(explained.getMessage()));
            }
            throw failure;
        }
    }

    /** Stops at once, saving nothing. */
    @Override
    public void close() {
        system.terminate();
        system.getWhenTerminated()
                .toCompletableFuture()
                .copy()
                .completeOnTimeout(Done.done(), STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    private static final class PekkoConfig {
        static final Config VALUE = ConfigFactory.load(
                Server.class.getClassLoader(), ConfigFactory.parseResources(Server.class, "pekko.conf"));
    }
}
