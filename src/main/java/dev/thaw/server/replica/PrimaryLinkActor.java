package dev.thaw.server.replica;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Connection;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.PrimaryState.SyncRequest;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.resp.ProtocolException;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestLimits;
import dev.thaw.resp.RequestParser;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.LinkRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.BehaviorBuilder;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows one primary: connects as often as it takes, and carries its snapshot and its replication stream to the
 * keyspace. It never blocks, and reads the socket only when there is room for what comes.
 *
 * <pre>
 * preparing --> connecting --> handshake --+FULLRESYNC--> transfer --> attaching --> streaming
 *     ^                            '--------+CONTINUE---------------------^
 *     '-- backing off, after a failure in any state
 * </pre>
 */
final class PrimaryLinkActor {
    sealed interface Message extends DeadLetterSuppression {}

    record Stop() implements Message {}

    private record Prepared(SyncRequest request) implements Message {}

    private record Attached(boolean accepted) implements Message {}

    /** The keyspace has taken the requests of one read. */
    private record Accepted() implements Message {}

    private record FromSocket(long attempt, Transport.Event event) implements Message {}

    /** The snapshot's pipe or the engine's connection has changed, so it may be time to read or write. */
    private record WakeUp() implements Message {}

    private record LoadEnded(Optional<String> failure) implements Message {}

    private record TimedOut() implements Message {}

    private record Retry() implements Message {}

    /** A reaction to a message. Whatever it throws ends the attempt, and not the actor. */
    private interface Step {
        Behavior<Message> take() throws IOException, ProtocolException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(PrimaryLinkActor.class);

    private final ActorContext<Message> context;
    private final ActorRef<Message> self;
    private final TimerScheduler<Message> timers;
    private final LinkId link;
    private final Actors actors;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final Transport transport;
    private final Backoff backoff = new Backoff();
    private final ValkeyDetector valkey = new ValkeyDetector();
    private long attemptNumber;
    private @Nullable Attempt current;

    private PrimaryLinkActor(
            ActorContext<Message> context,
            TimerScheduler<Message> timers,
            LinkId link,
            Actors actors,
            ActorRef<KeyspaceActor.Message> keyspace,
            Transport transport) {
        this.context = context;
        this.self = context.getSelf();
        this.timers = timers;
        this.link = link;
        this.actors = actors;
        this.keyspace = keyspace;
        this.transport = transport;
    }

    static Behavior<Message> create(
            LinkId link, Actors actors, ActorRef<KeyspaceActor.Message> keyspace, Transport transport) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            context.watch(keyspace);
            return new PrimaryLinkActor(context, timers, link, actors, keyspace, transport).preparing();
        }));
    }

    /** The keyspace replies in order, so any reply that was meant for an earlier attempt arrives here, and is ignored. */
    private Behavior<Message> preparing() {
        tell(new LinkRequest.PrepareSync(context.messageAdapter(SyncRequest.class, Prepared::new)));
        return state(receive().onMessage(Prepared.class, message -> {
            current = new Attempt(message.request());
            return current.connecting();
        }));
    }

    private Behavior<Message> backingOff(String failure) {
        closeAttempt();
        tell(new LinkRequest.Detach());
        String reason = failure.replaceFirst("\\.$", "");
        if (backoff.noteFailure(reason)) {
            LOG.warn("The link to {} is down, and will be tried again: {}.", link.primary(), reason);
        }
        timers.startSingleTimer(new Retry(), backoff.nextPause());
        return state(receive().onMessage(Retry.class, message -> preparing()));
    }

    private static BehaviorBuilder<Message> receive() {
        return Behaviors.receive(Message.class);
    }

    /** Adds what every state does. A message that a state does not name is left over from an earlier one. */
    private Behavior<Message> state(BehaviorBuilder<Message> handlers) {
        return handlers.onMessage(Stop.class, message -> Behaviors.stopped())
                .onAnyMessage(message -> Behaviors.same())
                .onSignal(Terminated.class, signal -> Behaviors.stopped())
                .onSignal(PostStop.class, signal -> {
                    closeAttempt();
                    return Behaviors.same();
                })
                .build();
    }

    private void closeAttempt() {
        if (current != null) {
            current.close("the link has been closed");
            current = null;
        }
    }

    private void tell(LinkRequest request) {
        keyspace.tell(new KeyspaceActor.FromLink(link, request));
    }

    /** The states that share one connection. */
    private final class Attempt {
        private final long number = ++attemptNumber;
        private final SyncRequest request;
        private final Duration timeout;
        private final Transport.Channel channel;
        private final LinkInput input = new LinkInput();
        private Transport.@Nullable Connected socket;
        private @Nullable FullSync fullSync;
        private boolean reading;
        private boolean writing;
        private boolean executing;

        Attempt(SyncRequest request) {
            this.request = request;
            this.timeout = PrimaryLinks.timeoutOf(request.settings());
            this.channel = transport.connect(
                    link.primary(), request.settings(), event -> self.tell(new FromSocket(number, event)));
        }

        Behavior<Message> connecting() {
            timers.startSingleTimer(new TimedOut(), timeout);
            return connectedState(on(receive(), Transport.Connected.class, connected -> {
                socket = connected;
                return guarded(this::handshake);
            }));
        }

        private Behavior<Message> handshake() {
            Handshake handshake = new Handshake(request, valkey);
            write(handshake.request());
            read();
            return connectedState(onInput(receive(), () -> continueHandshake(handshake)));
        }

        private Behavior<Message> continueHandshake(Handshake handshake) throws IOException {
            for (Optional<String> reply = input.nextLine(); reply.isPresent(); reply = input.nextLine()) {
                if (handshake.refusesHandOver(reply.get())) {
                    tell(new LinkRequest.HandOverRefused());
                }
                Optional<Handshake.Outcome> outcome = handshake.onReply(reply.get());
                if (outcome.isPresent()) {
                    ReplicationOffset position = outcome.get().position();
                    return outcome.get().isFullSync() ? transfer(position) : attaching(position);
                }
                write(handshake.request());
            }
            read();
            return Behaviors.same();
        }

        private Behavior<Message> transfer(ReplicationOffset position) throws IOException {
            backoff.noteFullSync();
            valkey.noteFullSync();
            tell(new LinkRequest.BeginTransfer());
            FullSyncLoader loader = new FullSyncLoader(link, actors, keyspace);
            FullSync sync = new FullSync(
                    new SnapshotPipe(() -> self.tell(new WakeUp())),
                    valkey,
                    content -> loader.load(content, position).thenAccept(failure -> self.tell(new LoadEnded(failure))));
            fullSync = sync;
            passSnapshot(sync);
            readSnapshot(sync);
            Step proceed = () -> sync.isComplete() ? attaching(position) : readSnapshot(sync);
            return connectedState(onInput(receive(), () -> {
                        passSnapshot(sync);
                        return proceed.take();
                    })
                    .onMessage(WakeUp.class, message -> readSnapshot(sync))
                    .onMessage(LoadEnded.class, message -> {
                        sync.loaderFinished();
                        Optional<String> failure = message.failure().or(sync::interruption);
                        return failure.isPresent() ? backingOff(failure.get()) : guarded(proceed);
                    }));
        }

        private void passSnapshot(FullSync sync) throws IOException {
            tell(new LinkRequest.Transferred(input.received()));
            sync.consume(input);
        }

        private Behavior<Message> readSnapshot(FullSync sync) {
            if (sync.wantsInput()) {
                read();
            }
            return Behaviors.same();
        }

        private Behavior<Message> attaching(ReplicationOffset position) {
            Transport.Connected ends = requireNonNull(socket);
            Connection connection = new Connection(ends.remote(), ends.local(), () -> self.tell(new WakeUp()));
            tell(new LinkRequest.Attach(
                    connection, position.id(), context.messageAdapter(Boolean.class, Attached::new)));
            return connectedState(receive()
                    .onMessage(
                            Attached.class,
                            message -> message.accepted()
                                    ? streaming(connection)
                                    : backingOff("the data was replaced meanwhile")));
        }

        private Behavior<Message> streaming(Connection connection) {
            backoff.reset();
            RequestParser parser = new RequestParser(actors.heap().newBudget());
            ActorRef<Done> accepted = context.messageAdapter(Done.class, done -> new Accepted());
            Step proceed = () -> continueStream(connection, parser, accepted);
            writing = false;
            self.tell(new WakeUp());
            return connectedState(on(onInput(receive(), proceed), Transport.Written.class, written -> {
                        writing = false;
                        return guarded(proceed);
                    })
                    .onMessage(Accepted.class, message -> {
                        executing = false;
                        return guarded(proceed);
                    })
                    .onMessage(WakeUp.class, message -> guarded(proceed)));
        }

        /** Sends the engine's acknowledgements, and gives it more of the stream once it has run all that it has. */
        private Behavior<Message> continueStream(Connection connection, RequestParser parser, ActorRef<Done> accepted)
                throws ProtocolException {
            if (connection.state() != Connection.State.OPEN) {
                return backingOff("this server closed it");
            }
            ByteBuffer acknowledgement = writing ? null : connection.take();
            if (acknowledgement != null) {
                connection.sent(acknowledgement.remaining());
                write(acknowledgement);
            }
            if (executing || connection.isWaiting()) {
                return Behaviors.same();
            }
            Bytes chunk = Bytes.wrap(input.takeAll().toArrayUnsafe());
            if (chunk.isEmpty()) {
                read();
            } else {
                List<Request> requests = new ArrayList<>();
                parser.parse(chunk, RequestLimits.NONE, requests);
                executing = true;
                keyspace.tell(new KeyspaceActor.Execute(connection, requests, chunk.length(), accepted));
            }
            return Behaviors.same();
        }

        /** repl-timeout runs only while a read is outstanding, so holding the primary back is not taken for its silence. */
        private void read() {
            if (!reading) {
                reading = true;
                timers.startSingleTimer(new TimedOut(), timeout);
                channel.read();
            }
        }

        private void write(ByteBuffer bytes) {
            writing = true;
            channel.write(ByteString.fromByteBuffer(bytes));
        }

        void close(String reason) {
            timers.cancel(new TimedOut());
            channel.close();
            if (fullSync != null) {
                fullSync.interrupt(reason);
            }
        }

        /** A loader is waited for, so that the next attempt starts from whichever data its load has left. */
        private Behavior<Message> fail(String reason) {
            if (fullSync == null || !fullSync.isLoading()) {
                return backingOff(reason);
            }
            close(reason);
            return Behaviors.same();
        }

        private Behavior<Message> guarded(Step step) {
            try {
                return step.take();
            } catch (IOException | ProtocolException | RuntimeException | OutOfMemoryError failure) {
                return fail(String.valueOf(failure.getMessage()));
            }
        }

        /** Adds the two ways in which a connection is lost. */
        private Behavior<Message> connectedState(BehaviorBuilder<Message> handlers) {
            return state(on(handlers, Transport.Closed.class, closed -> fail(closed.reason()))
                    .onMessage(TimedOut.class, message -> fail("it has been silent for longer than repl-timeout")));
        }

        private BehaviorBuilder<Message> onInput(BehaviorBuilder<Message> handlers, Step step) {
            return on(
                    handlers,
                    Transport.Received.class,
                    received -> guarded(() -> {
                        reading = false;
                        timers.cancel(new TimedOut());
                        input.add(received.bytes());
                        return step.take();
                    }));
        }

        private <E extends Transport.Event> BehaviorBuilder<Message> on(
                BehaviorBuilder<Message> handlers, Class<E> type, Function<E, Behavior<Message>> handler) {
            return handlers.onMessage(
                    FromSocket.class,
                    message -> message.attempt() == number && type.isInstance(message.event()),
                    message -> handler.apply(type.cast(message.event())));
        }
    }
}
