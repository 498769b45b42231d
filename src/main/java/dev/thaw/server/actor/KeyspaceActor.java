package dev.thaw.server.actor;

import static java.util.Objects.requireNonNull;

import dev.thaw.acl.Users;
import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.cluster.node.ClusterHost;
import dev.thaw.cluster.node.Renewal;
import dev.thaw.command.CommandException;
import dev.thaw.command.CommandTable;
import dev.thaw.config.Setting;
import dev.thaw.config.Settings;
import dev.thaw.engine.Engine;
import dev.thaw.engine.EngineControl;
import dev.thaw.engine.EngineHost;
import dev.thaw.engine.LoadId;
import dev.thaw.engine.Loads;
import dev.thaw.engine.ServerMetrics;
import dev.thaw.inplace.SnapshotIndex;
import dev.thaw.inplace.UnreadableKeyException;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.memory.HeapGuard;
import dev.thaw.memory.NoRoomException;
import dev.thaw.persistence.IoExecutors;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.platform.Time;
import dev.thaw.rdb.Metadata;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.PrimaryConnector;
import dev.thaw.resp.Request;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one actor that owns the data. It is never restarted, since that would empty it. */
public final class KeyspaceActor extends AbstractBehavior<KeyspaceActor.Message> {
    public sealed interface Message extends DeadLetterSuppression {}

    public record Listening(Setting<Integer> setting, int port) implements Message {}

    public record Connect(Connection connection) implements Message {}

    /** The requests of one read. The answer comes once they are accepted, with any replies so far in the outbox. */
    public record Execute(Connection connection, List<Request> pipeline, int byteCount, ActorRef<Done> replyTo)
            implements Message {}

    public record EndOfInput(Connection connection, Optional<String> protocolError) implements Message {}

    public record Disconnect(Connection connection) implements Message {}

    public record BeginLoad(LoadId id) implements Message {}

    /**
     * One key of a load. Sent alone it gets no reply: if it cannot be added, the load is aborted, and the commit is answered
     * with {@link Abandoned}. A {@link LoadBatch} is far faster.
     */
    public record LoadKey(
            LoadId id,
            int db,
            Bytes key,
            Value value,
            Optional<Instant> expiresAt,
            Duration idle,
            OptionalInt frequency)
            implements Message {
        /** A key with no LRU or LFU figures. */
        public LoadKey(LoadId id, int db, Bytes key, Value value, Optional<Instant> expiresAt) {
            this(id, db, key, value, expiresAt, Duration.ZERO, OptionalInt.empty());
        }
    }

    public record LoadBatch(LoadId id, LoadKeyBatch keys, long bytesRead, long totalBytes, ActorRef<LoadReply> ackTo)
            implements Message {}

    /**
     * All the keys of a load that is served in place, as references into its files. They come as one finished index, which
     * was built beside the start of the actors, and which every reset of an embedded server shares.
     */
    public record LoadReferences(LoadId id, SnapshotIndex keys, ActorRef<LoadReply> ackTo) implements Message {}

    public record CommitLoad(LoadId id, Metadata metadata, ActorRef<LoadReply> replyTo) implements Message {}

    public record AbortLoad(LoadId id) implements Message {}

    /** Ignored if REPLICAOF has since replaced or ended the link. */
    public record FromLink(LinkId link, LinkRequest request) implements Message {}

    public record Renew(Renewal renewal) implements Message {}

    public record GetMetrics(ActorRef<ServerMetrics> replyTo) implements Message {}

    /** Asks for a graceful shutdown. If the data cannot be saved, the server goes on. */
    public record Stop() implements Message {}

    /** Runs an action for an embedding application on the keyspace's thread. */
    public record Control(Consumer<EngineControl> action, CompletableFuture<Done> outcome) implements Message {}

    /** Ends the actor, saving nothing. */
    public record Close(CompletableFuture<Done> outcome) implements Message {}

    /**
     * How the keyspace reaches other servers.
     *
     * @param cluster is given the action that asks for a tick
     */
    public record Peers(
            Function<ActorRef<Message>, PrimaryConnector> primaries, Function<Runnable, ClusterHost> cluster) {}

    record Tick() implements Message {}

    private record CatchUp() implements Message {}

    public sealed interface LoadReply extends RdbLoaderActor.Message {}

    public record BatchAccepted() implements LoadReply {}

    /** The key at this index of the batch was there already. It and all after it have been left out. */
    public record KeyRepeated(int index) implements LoadReply {}

    /** A key that had to be decoded at once could not be, or has no place on this server. */
    public record Unreadable(String reason) implements LoadReply {}

    public record OutOfMemory() implements LoadReply {}

    /** The load has met a bug, which has been logged. */
    public record Failed() implements LoadReply {}

    /** The load has been aborted or replaced, or its primary is no longer followed. */
    public record Abandoned() implements LoadReply {}

    public record Committed(long keys, long expired, int databases) implements LoadReply {}

    private static final Logger LOG = LoggerFactory.getLogger(KeyspaceActor.class);
    private static final Duration TICK_INTERVAL = Duration.ofMillis(50);

    private final Engine engine;
    private final IoExecutors executors;
    private final Rescue rescue;
    private boolean catchingUp;

    private KeyspaceActor(ActorContext<Message> context, Engine engine, IoExecutors executors, Rescue rescue) {
        super(context);
        this.rescue = rescue;
        rescue.watchOver(engine);
        this.executors = executors;
        this.engine = engine;
    }

    public static Behavior<Message> create(
            Settings settings,
            CommandTable commands,
            Users users,
            HeapGuard heap,
            Time time,
            StartupFiles startup,
            Peers peers,
            Lifecycle lifecycle) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK_INTERVAL);
            ActorRef<Message> self = context.getSelf();
            IoExecutors executors = IoExecutors.real(() -> self.tell(new Tick()));
            EngineHost host = new EngineHost(
                    users,
                    heap,
                    startup,
                    executors,
                    peers.primaries().apply(self),
                    peers.cluster().apply(executors.wakeUp()),
                    lifecycle.onShutdown(),
                    lifecycle.onPanic());

            return new KeyspaceActor(
                    context, new Engine(settings, commands, time, host), executors, lifecycle.rescue());
        }));
    }

    @Override
    public Receive<Message> createReceive() { // Java 17 will not notice a message missing here.
        return newReceiveBuilder()
                .onMessage(Execute.class, handle(this::onExecute))
                .onMessage(Connect.class, handle(message -> engine.connect(message.connection())))
                .onMessage(
                        EndOfInput.class,
                        handle(message -> engine.endOfInput(message.connection(), message.protocolError())))
                .onMessage(Disconnect.class, handle(message -> engine.disconnect(message.connection())))
                .onMessage(Tick.class, handle(message -> onTick(catchingUp)))
                .onMessage(CatchUp.class, handle(message -> onTick(false)))
                .onMessage(Listening.class, handle(message -> engine.listeningOn(message.setting(), message.port())))
                .onMessage(BeginLoad.class, handle(message -> engine.loading(loads -> loads.begin(message.id()))))
                .onMessage(LoadKey.class, handle(this::onLoadKey))
                .onMessage(
                        LoadBatch.class,
                        handle(message -> answer(message.id(), message.ackTo(), loads -> load(loads, message))))
                .onMessage(
                        LoadReferences.class,
                        handle(message -> answer(message.id(), message.ackTo(), loads -> load(loads, message))))
                .onMessage(
                        CommitLoad.class,
                        handle(message -> answer(message.id(), message.replyTo(), loads -> commit(loads, message))))
                .onMessage(AbortLoad.class, handle(message -> engine.loading(loads -> loads.abort(message.id()))))
                .onMessage(FromLink.class, handle(this::onLinkRequest))
                .onMessage(
                        GetMetrics.class,
                        handle(message -> runLogged(control -> message.replyTo().tell(control.metrics()))))
                .onMessage(Renew.class, handle(message -> engine.renew(message.renewal())))
                .onMessage(Stop.class, handle(message -> engine.stop()))
                .onMessage(Control.class, handle(this::onControl))
                .onMessage(Close.class, message -> {
                    handle(this::onClose).apply(message);
                    return Behaviors.stopped();
                })
                .onSignal(PostStop.class, handle(signal -> onStopped()))
                .build();
    }

    private <M> org.apache.pekko.japi.function.Function<M, Behavior<Message>> handle(Consumer<M> action) {
        return message -> {
            rescue.lock().lock();
            try {
                action.accept(message);
            } finally {
                rescue.lock().unlock();
            }
            return this;
        };
    }

    private void onControl(Control message) {
        try {
            engine.control(message.action());
            message.outcome().complete(Done.done());
        } catch (CommandException refusal) {
            message.outcome().completeExceptionally(refusal);
        } catch (RuntimeException | Error bug) {
            LOG.error("A control request failed unexpectedly.", bug);
            message.outcome()
                    .completeExceptionally(new ServerException("The server could not do that; its log says why."));
        }
    }

    private void onLinkRequest(FromLink message) {
        runLogged(control -> control.primaryOf(message.link())
                .ifPresent(primary -> LinkRequests.apply(message.request(), primary, control)));
    }

    /** Runs an action whose failure goes only to the log. */
    private void runLogged(Consumer<EngineControl> action) {
        onControl(new Control(action, new CompletableFuture<>()));
    }

    private void onClose(Close message) {
        release();
        message.outcome().complete(Done.done());
    }

    /** If no {@link Close} came first, the actor system is dying, and the data is rescued. */
    private void onStopped() {
        rescue.perform();
        release();
    }

    private void release() {
        engine.close();
        executors.close();
    }

    private void onExecute(Execute message) {
        engine.receive(message.connection(), message.pipeline(), message.byteCount());
        message.replyTo().tell(Done.done());
    }

    // Work that is due goes on at once, but through the mailbox, so that clients are served between the slices.
    private void onTick(boolean catchUpIsQueued) {
        if (!catchUpIsQueued) {
            catchingUp = !engine.tick();
            if (catchingUp) {
                getContext().getSelf().tell(new CatchUp());
            }
        }
    }

    private void onLoadKey(LoadKey key) {
        ActorRef<LoadReply> nobody = getContext().getSystem().ignoreRef();
        answer(key.id(), nobody, loads -> {
            LoadReply reply =
                    load(loads, new LoadBatch(key.id(), LoadKeyBatch.of(key.id(), List.of(key)), 0, 0, nobody));
            if (reply instanceof KeyRepeated) {
                LOG.error("A load has been aborted, as it holds a key of database {} twice.", key.db());
                loads.abort(key.id());
            }
            return reply;
        });
    }

    /** Takes one step of a load and tells the loader the result. A step that throws aborts the load. */
    private void answer(LoadId id, ActorRef<LoadReply> loader, Function<Loads, LoadReply> step) {
        engine.loading(loads -> {
            try {
                loader.tell(loads.find(id).isPresent() ? step.apply(loads) : new Abandoned());
            } catch (NoRoomException | OutOfMemoryError exhausted) {
                loads.abort(id);
                loader.tell(new OutOfMemory());
            } catch (RuntimeException | Error bug) {
                loads.abort(id);
                LOG.error("A load failed unexpectedly.", bug);
                loader.tell(new Failed());
            }
        });
    }

    private static LoadReply load(Loads loads, LoadBatch batch) {
        int repeated = batch.keys().addTo(loads.find(batch.id()).orElseThrow());
        if (repeated != LoadKeyBatch.NO_REPEAT) {
            return new KeyRepeated(repeated);
        }
        loads.reportProgress(batch.id(), batch.bytesRead(), batch.totalBytes());
        return verdictOn(loads, batch.id());
    }

    private static LoadReply verdictOn(Loads loads, LoadId id) {
        return loads.objectionTo(id).<LoadReply>map(Unreadable::new).orElseGet(BatchAccepted::new);
    }

    private static LoadReply load(Loads loads, LoadReferences references) {
        try {
            loads.addStored(references.id(), references.keys());
            return verdictOn(loads, references.id());
        } catch (UnreadableKeyException unreadable) {
            return new Unreadable(requireNonNull(unreadable.inSnapshot().getMessage()));
        }
    }

    private static LoadReply commit(Loads loads, CommitLoad message) {
        KeyspaceLoad load = loads.find(message.id()).orElseThrow();
        Committed result = new Committed(load.keys(), load.expired(), load.databases());
        loads.commit(message.id(), message.metadata());
        return result;
    }
}
