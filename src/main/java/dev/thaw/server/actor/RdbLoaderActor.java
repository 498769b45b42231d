package dev.thaw.server.actor;

import static java.util.Objects.requireNonNull;

import dev.thaw.backup.IndexedBackup;
import dev.thaw.backup.MergedSnapshot;
import dev.thaw.engine.LoadId;
import dev.thaw.inplace.SnapshotIndex;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.server.actor.KeyspaceActor.Abandoned;
import dev.thaw.server.actor.KeyspaceActor.AbortLoad;
import dev.thaw.server.actor.KeyspaceActor.BatchAccepted;
import dev.thaw.server.actor.KeyspaceActor.CommitLoad;
import dev.thaw.server.actor.KeyspaceActor.Committed;
import dev.thaw.server.actor.KeyspaceActor.KeyRepeated;
import dev.thaw.server.actor.KeyspaceActor.LoadBatch;
import dev.thaw.server.actor.KeyspaceActor.LoadKey;
import dev.thaw.server.actor.KeyspaceActor.OutOfMemory;
import dev.thaw.snapshot.Snapshot;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;

/**
 * Reads a snapshot into a keyspace that has been told to begin a load, and stops when that is committed or aborted. It
 * blocks on the file, so it needs a dispatcher that allows that. It reads only a few batches ahead of the keyspace.
 */
public final class RdbLoaderActor extends AbstractBehavior<RdbLoaderActor.Message> {
    public sealed interface Message permits Start, KeyspaceActor.LoadReply {}

    private record Start() implements Message {}

    static final int BATCHES_IN_FLIGHT = 8;

    // While other threads scan, a batch with no keys tells the progress this often.
    private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(25);
    private static final String FAULT = "The snapshot could not be loaded; the log above says why.";

    private final LoadId id;
    private final Snapshot snapshot;
    private final boolean salvage;
    private final ActorRef<KeyspaceActor.Message> keyspace;
    private final LoadListener listener;
    private final Queue<LoadKeyBatch> unacknowledged = new ArrayDeque<>();
    private @Nullable LoadKeyBatch spare;
    private boolean allRead;
    private boolean committing;
    private Optional<SnapshotException> damage = Optional.empty();

    private RdbLoaderActor(
            ActorContext<Message> context,
            LoadId id,
            Snapshot snapshot,
            boolean salvage,
            ActorRef<KeyspaceActor.Message> keyspace,
            LoadListener listener) {
        super(context);
        this.id = id;
        this.snapshot = snapshot;
        this.salvage = salvage;
        this.keyspace = keyspace;
        this.listener = listener;
    }

    /** Takes over the snapshot, and closes it. With {@code salvage}, damage ends the load as if it were the end. */
    public static Behavior<Message> create(
            LoadId id,
            Snapshot snapshot,
            boolean salvage,
            ActorRef<KeyspaceActor.Message> keyspace,
            LoadListener listener) {
        return Behaviors.setup(context -> {
            context.watch(keyspace);
            context.getSelf().tell(new Start());
            return new RdbLoaderActor(context, id, snapshot, salvage, keyspace, listener);
        });
    }

    @Override
    public Receive<Message> createReceive() {
        return newReceiveBuilder()
                .onMessage(Start.class, message -> readAhead())
                .onMessage(BatchAccepted.class, message -> committing ? this : onBatchAccepted())
                .onMessage(KeyRepeated.class, message -> committing ? this : onKeyRepeated(message))
                .onMessage(KeyspaceActor.Unreadable.class, message -> abort(message.reason()))
                .onMessage(OutOfMemory.class, message -> abortForLackOfMemory())
                .onMessage(KeyspaceActor.Failed.class, message -> abort(FAULT))
                .onMessage(Abandoned.class, message -> abort("The snapshot is no longer wanted."))
                .onSignal(Terminated.class, signal -> abort("The server has stopped."))
                .onMessage(Committed.class, this::onCommitted)
                .onSignal(PostStop.class, signal -> {
                    snapshot.close();
                    return this;
                })
                .build();
    }

    private Behavior<Message> onBatchAccepted() {
        spare = unacknowledged.remove().recycled();
        listener.progressed(snapshot.bytesRead(), snapshot.totalBytes());
        return readAhead();
    }

    private Behavior<Message> readAhead() {
        try {
            while (!allRead && unacknowledged.size() < BATCHES_IN_FLIGHT) {
                sendBatch();
            }
        } catch (SnapshotException damaged) {
            return abort(requireNonNull(damaged.getMessage()));
        } catch (NoRoomException | OutOfMemoryError exhausted) {
            return abortForLackOfMemory();
        } catch (RuntimeException | StackOverflowError bug) {
            getContext().getLog().error("Reading a snapshot failed unexpectedly.", bug);
            return abort(FAULT);
        }
        return unacknowledged.isEmpty() ? commit() : this;
    }

    private Behavior<Message> commit() {
        committing = true;
        keyspace.tell(
                new CommitLoad(id, snapshot.metadata(), getContext().getSelf().narrow()));
        return this;
    }

    private void sendBatch() throws SnapshotException {
        LoadKeyBatch keys = spare == null ? new LoadKeyBatch(id) : spare;
        spare = null;
        while (!allRead && keys.hasRoom() && snapshot.awaitNext(PROGRESS_INTERVAL)) {
            Optional<Entry> entry = nextEntry();
            allRead = entry.isEmpty();
            entry.ifPresent(keys::addEntry);
            if (!allRead && keys.hasRoom()) {
                snapshot.passSmallRecords(keys);
            }
        }
        unacknowledged.add(keys);
        if (allRead && snapshot instanceof IndexedBackup backup) {
            SnapshotIndex index = backup.index().orElseThrow(() -> damage.orElseThrow());
            keyspace.tell(new KeyspaceActor.LoadReferences(
                    id, index, getContext().getSelf().narrow()));
            return;
        }
        keyspace.tell(new LoadBatch(
                id,
                keys,
                snapshot.bytesRead(),
                snapshot.totalBytes(),
                getContext().getSelf().narrow()));
    }

    private Optional<Entry> nextEntry() throws SnapshotException {
        try {
            return snapshot.next();
        } catch (SnapshotException damaged) {
            if (!salvage) {
                throw damaged;
            }
            damage = Optional.of(damaged);
            return Optional.empty();
        }
    }

    private Behavior<Message> onKeyRepeated(KeyRepeated message) {
        LoadKeyBatch batch = unacknowledged.element();
        LoadKey key = batch.get(message.index());
        var repeated = snapshot.repeated(batch.placeOf(message.index()), key.db(), key.key());
        damage = Optional.of(repeated);
        return salvage && !snapshot.isMerged() ? commit() : abort(requireNonNull(repeated.getMessage()));
    }

    private Behavior<Message> onCommitted(Committed message) {
        listener.loaded(snapshot.metadata(), message, damage);
        return Behaviors.stopped();
    }

    private Behavior<Message> abortForLackOfMemory() {
        unacknowledged.clear();
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        String otherwise =
                snapshot instanceof MergedSnapshot ? ", or leave the values on disk with --in-place yes" : "";
        if (snapshot.totalBytes() == 0) {
            return abort("The snapshot does not fit in a heap of " + megabytes + " MB; raise -Xmx in JAVA_OPTS"
                    + otherwise + ".");
        }
        double shareRead = Math.min(1, (double) snapshot.bytesRead() / snapshot.totalBytes());
        long estimate = (long) (megabytes * 1.5 / Math.max(shareRead, 0.01));
        return abort(
                "The snapshot does not fit in a heap of %d MB, which was full %d%% of the way through; try JAVA_OPTS=-Xmx%dm%s."
                        .formatted(megabytes, Math.round(100 * shareRead), estimate, otherwise));
    }

    private Behavior<Message> abort(String reason) {
        keyspace.tell(new AbortLoad(id));
        listener.failed(reason);
        return Behaviors.stopped();
    }
}
