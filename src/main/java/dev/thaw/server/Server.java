package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import dev.thaw.command.CommandException;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import dev.thaw.engine.EngineControl;
import dev.thaw.engine.LoadId;
import dev.thaw.persistence.StorageException;
import dev.thaw.platform.Time;
import dev.thaw.rdb.Metadata;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.Lifecycle;
import dev.thaw.server.actor.LoadLog;
import dev.thaw.server.actor.RdbLoaderActor;
import dev.thaw.server.actor.Rescue;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.ClusterNode;
import dev.thaw.server.net.Listeners;
import dev.thaw.server.replica.PrimaryLinks;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server: its keyspace, the load of its snapshot and its ports. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);

    private final Actors actors;
    private final MovableClock clock;
    private final InitialLoad data;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final Listeners listeners;
    private final CompletableFuture<Done> loaded = new CompletableFuture<>();
    private final CompletableFuture<Boolean> serving;
    private final CompletableFuture<Done> shutDown = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Object closing = new Object();
    private final Rescue rescue = new Rescue();
    private final Optional<ClusterNode> node;
    private final Reloading reloading;

    private Server(Startup startup, Actors actors) {
        this.actors = actors;
        this.clock = new MovableClock(startup.time());
        this.data = startup.data();
        this.node = startup.node();
        this.reloading = new Reloading(data, clock, node);
        this.serving = loaded.thenCompose(done -> data.startup().ready());
        this.keyspace = actors.spawn(
                KeyspaceActor.Message.class,
                KeyspaceActor.create(
                        startup.settings(),
                        startup.commands(),
                        startup.users(),
                        actors.heap(),
                        clock.time(),
                        data.startup(),
                        new KeyspaceActor.Peers(
                                self -> new PrimaryLinks(actors, self), wakeUp -> startup.clusterHost(actors, wakeUp)),
                        new Lifecycle(this::onShutDown, actors::crash, rescue)),
                "keyspace");
        this.listeners = new Listeners(actors, keyspace);
        actors.crashed().exceptionally(failure -> {
            if (!closed.get()) {
                new Thread(this::close, "thaw-rescue").start();
            }
            return Done.done();
        });
    }

    /** Begins, on another thread, the part of starting that needs no settings. Calling this is optional. */
    public static void prepare() {
        new Thread(Actors::prepare, "thaw-prepare").start();
    }

    /** Returns once the server listens, which may be before it has loaded. It takes over the settings. */
    public static Server start(Settings settings, Time time, Progress progress) throws ServerException {
        return start(Startup.of(settings, time, progress, Optional.empty()), progress, Optional.empty());
    }

    /** Returns once the server has loaded. */
    public static Server embed(Settings settings, Time time, Embedding embedding) throws ServerException {
        Server server = launch(settings, time, embedding);
        try {
            server.awaitLoaded();
            return server;
        } catch (ServerException failure) {
            server.close();
            throw failure;
        }
    }

    /** As {@link #embed}, but returns once the server listens. The nodes of a cluster load only when all have started. */
    public static Server launch(Settings settings, Time time, Embedding embedding) throws ServerException {
        Server server = start(
                Startup.of(settings, time, Progress.SILENT, Optional.of(embedding)),
                Progress.SILENT,
                embedding.system());
        server.control(EngineControl::clearReceived);
        return server;
    }

    private static Server start(Startup startup, Progress progress, Optional<ActorSystem<?>> system)
            throws ServerException {
        Settings atStart = startup.settings().copy();
        if (!startup.awaitsSlots()) {
            startup.snapshot()
                    .ifPresent(opened ->
                            startup.data().startAnyScan(opened, startup.time().clock()));
        }
        Server server = new Server(
                startup, new Actors(system, startup.data().heap(), atStart.get(NetworkDirectives.IO_THREADS)));
        try {
            server.loadFirst(
                    startup,
                    () -> new LoadLog(progress, atStart.get(Directives.AS_OF).isPresent(), server.loaded));
            server.listeners.open(atStart);
            if (server.node.isPresent()) {
                server.node
                        .get()
                        .start(
                                server.actors,
                                server.keyspace,
                                server.query(control -> control.cluster().identity()),
                                server.clock.time()::nanos);
            }
            return server;
        } catch (ServerException failure) {
            server.close();
            throw failure;
        }
    }

    public String host() {
        return listeners.host();
    }

    public int port() {
        return listeners.port();
    }

    /** Waits until the data is being served. */
    public void awaitLoaded() throws ServerException {
        await(serving);
    }

    /** Whether {@link #awaitLoaded} would return at once. It throws if that would. */
    public boolean hasLoaded() throws ServerException {
        boolean isOver = serving.isDone() || actors.crashed().isDone();
        if (isOver) {
            awaitLoaded();
        }
        return isOver;
    }

    /** Asks for a graceful shutdown. If it cannot save, it logs why and goes on. */
    public void requestStop() {
        keyspace.tell(new KeyspaceActor.Stop());
    }

    /** Waits until the server has stopped on request or on SHUTDOWN, unless the load or the server fails first. */
    public void awaitStop() throws ServerException {
        await(CompletableFuture.anyOf(shutDown, serving.thenCompose(done -> shutDown)));
        LOG.info("Stopping.");
    }

    /** Returns once the action has run on the keyspace's thread. */
    public void control(Consumer<EngineControl> action) throws ServerException {
        if (closed.get()) {
            throw new ServerException("The server has been closed.");
        }
        CompletableFuture<Done> outcome = new CompletableFuture<>();
        keyspace.tell(new KeyspaceActor.Control(action, outcome));
        await(outcome);
    }

    /** As {@link #control}, for an action with a result. */
    public <T> T query(Function<EngineControl, T> question) throws ServerException {
        CompletableFuture<T> answer = new CompletableFuture<>();
        control(control -> answer.complete(question.apply(control)));
        return answer.join();
    }

    /** The server's time, in Unix milliseconds. */
    public long millis() {
        return clock.millis();
    }

    /** Present if the server has cluster seeds. */
    public Optional<ClusterNode> node() {
        return node;
    }

    public boolean isClosed() {
        return closed.get();
    }

    public void advance(Duration duration) throws ServerException {
        clock.advance(duration);
        control(EngineControl::catchUp);
    }

    /** Goes back to the data and the time of a checkpoint, or with none of the start. */
    public synchronized void reset(Optional<Checkpoint> checkpoint) throws ServerException {
        boolean loads = query(EngineControl::prepareToReset);
        reloading.setClockBack(checkpoint);
        if (loads) {
            CompletableFuture<Done> outcome = new CompletableFuture<>();
            Optional<Snapshot> snapshot = reloading.open(checkpoint);
            load(beginLoad(), snapshot, new LoadLog(Progress.SILENT, true, outcome));
            await(outcome);
        }
    }

    /** Has resets go back to what an earlier life of this server started from, and not to the files that it left. */
    public void resetAs(Server earlier) {
        reloading.takeSourceOf(earlier.reloading);
    }

    /** Shuts down gracefully, saving as SHUTDOWN would, and closes even if the save fails. */
    public void stop() throws ServerException {
        try {
            if (!closed.get() && !shutDown.isDone() && !actors.crashed().isDone()) {
                control(EngineControl::stop);
            }
        } finally {
            close();
        }
    }

    /** Stops at once. It saves nothing, unless the server has crashed: then its data is rescued first. */
    @Override
    public void close() {
        synchronized (closing) {
            if (closed.compareAndSet(false, true)) {
                if (actors.crashed().isDone()) {
                    rescue.perform();
                }
                CompletableFuture<Done> stopped = new CompletableFuture<>();
                Actors.awaitBriefly(listeners.close());
                keyspace.tell(new KeyspaceActor.Close(stopped));
                Actors.awaitBriefly(stopped);
                node.ifPresent(ClusterNode::close);
                actors.close();
            }
        }
    }

    private void loadFirst(Startup startup, Supplier<LoadLog> log) {
        LoadId id = beginLoad();
        if (!startup.awaitsSlots()) {
            load(id, startup.snapshot(), log.get());
            return;
        }
        Snapshot snapshot = startup.snapshot().orElseThrow();
        ClusterNode own = node.orElseThrow();
        var unused = own.admitted().handle((done, stopped) -> {
            if (stopped != null || own.slots().isEmpty()) {
                snapshot.close();
                load(id, Optional.empty(), log.get());
            } else {
                data.startAnyScan(snapshot, clock);
                load(id, Optional.of(snapshot), log.get());
            }
            return done;
        });
    }

    private LoadId beginLoad() {
        LoadId id = LoadId.random();
        keyspace.tell(new KeyspaceActor.BeginLoad(id));
        return id;
    }

    private void load(LoadId id, Optional<Snapshot> snapshot, LoadLog log) {
        snapshot.ifPresent(reloading::noteLoad);
        if (snapshot.isPresent()) {
            actors.spawn(
                    RdbLoaderActor.Message.class,
                    RdbLoaderActor.create(id, snapshot.get(), data.salvages(), keyspace, log),
                    "loader");
        } else {
            keyspace.tell(new KeyspaceActor.CommitLoad(
                    id, new Metadata(), actors.system().ignoreRef()));
            log.nothingToLoad();
        }
    }

    private void onShutDown() {
        listeners.unbind();
        shutDown.complete(Done.done());
    }

    private void await(CompletableFuture<?> outcome) throws ServerException {
        try {
            CompletableFuture.anyOf(outcome, actors.crashed()).join();
        } catch (CompletionException failure) {
            Throwable cause = failure.getCause();
            if (cause instanceof CommandException refusal) {
                throw new ServerException(refusal.reason());
            }
            if (cause instanceof ServerException refusal) {
                throw refusal;
            }
            if (cause instanceof StorageException) {
                throw new ServerException(requireNonNull(cause.getMessage()));
            }
            throw failure;
        }
    }
}
