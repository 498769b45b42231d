package dev.thaw.server;

import static java.util.Objects.requireNonNull;

import dev.thaw.acl.RuleException;
import dev.thaw.acl.Users;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.config.ConfigLine;
import dev.thaw.config.DescriptorLimit;
import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.engine.EngineControl;
import dev.thaw.engine.LoadId;
import dev.thaw.family.Catalog;
import dev.thaw.memory.Heap;
import dev.thaw.memory.HeapGuard;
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
import dev.thaw.server.net.Listeners;
import dev.thaw.server.replica.PrimaryLinks;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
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
    private final ResetPoint resetPoint;

    private Server(Settings settings, CommandTable commands, Users users, Time time, InitialLoad data, Actors actors) {
        this.actors = actors;
        this.clock = new MovableClock(time);
        this.data = data;
        this.resetPoint = new ResetPoint(data, clock);
        this.serving = loaded.thenCompose(done -> data.startup().ready());
        this.keyspace = actors.spawn(
                KeyspaceActor.Message.class,
                KeyspaceActor.create(
                        settings,
                        commands,
                        users,
                        actors.heap(),
                        clock.time(),
                        data.startup(),
                        self -> new PrimaryLinks(actors, self),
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
        return start(settings, time, progress, Optional.empty());
    }

    /** Returns once the server has loaded. */
    public static Server embed(Settings settings, Time time, Embedding embedding) throws ServerException {
        Server server = start(settings, time, Progress.SILENT, Optional.of(embedding));
        try {
            server.awaitLoaded();
            server.control(EngineControl::clearReceived);
            return server;
        } catch (ServerException failure) {
            server.close();
            throw failure;
        }
    }

    private static Server start(Settings settings, Time time, Progress progress, Optional<Embedding> embedding)
            throws ServerException {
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
        CommandTable commands = embedding.map(Embedding::commands).orElse(Catalog.COMMANDS);
        Users users = usersOf(settings, commands);
        HeapGuard heap = new HeapGuard(embedding.isPresent() ? Heap.shared() : Heap.own());
        InitialLoad data = InitialLoad.find(settings, embedding, heap, progress);
        Optional<Snapshot> snapshot = data.openFirst(settings.get(Directives.AS_OF)
                .map(asOf -> time.frozenAt(asOf.resolve(Optional.empty())))
                .orElse(time)
                .clock());
        Optional<Instant> frozenAt = settings.get(Directives.AS_OF)
                .map(asOf ->
                        asOf.resolve(snapshot.flatMap(found -> found.metadata().createdAt())));
        frozenAt.ifPresent(instant -> LOG.info("The clock stands still at {}.", instant));
        Time serversTime = frozenAt.map(time::frozenAt).orElse(time);
        snapshot.ifPresent(opened -> data.startAnyScan(opened, serversTime.clock()));
        Settings atStart = settings.copy();
        Server server = new Server(
                settings,
                commands,
                users,
                serversTime,
                data,
                new Actors(embedding.flatMap(Embedding::system), heap, settings.get(NetworkDirectives.IO_THREADS)));
        try {
            server.load(snapshot, new LoadLog(progress, frozenAt.isPresent(), server.loaded));
            server.listeners.open(atStart);
            return server;
        } catch (ServerException failure) {
            server.close();
            throw failure;
        }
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

    public boolean isClosed() {
        return closed.get();
    }

    public void advance(Duration duration) throws ServerException {
        clock.advance(duration);
        control(EngineControl::catchUp);
    }

    public synchronized void reset() throws ServerException {
        control(EngineControl::prepareToReset);
        CompletableFuture<Done> outcome = new CompletableFuture<>();
        load(resetPoint.goBack(), new LoadLog(Progress.SILENT, true, outcome));
        await(outcome);
    }

    /** Makes the present data and time those that {@link #reset} goes back to. */
    public synchronized void checkpoint() throws ServerException {
        resetPoint.moveToPresentOf(this);
    }

    public synchronized void forgetCheckpoint() {
        resetPoint.moveToStart();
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
                actors.close();
                resetPoint.moveToStart();
            }
        }
    }

    private void load(Optional<Snapshot> snapshot, LoadLog log) {
        LoadId id = LoadId.random();
        snapshot.ifPresent(resetPoint::noteLoad);
        keyspace.tell(new KeyspaceActor.BeginLoad(id));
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
