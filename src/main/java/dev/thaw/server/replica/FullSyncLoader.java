package dev.thaw.server.replica;

import dev.thaw.engine.LoadId;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.replication.LinkId;
import dev.thaw.replication.ReplicationOffset;
import dev.thaw.server.actor.Actors;
import dev.thaw.server.actor.KeyspaceActor;
import dev.thaw.server.actor.LinkRequest;
import dev.thaw.server.actor.LoadLog;
import dev.thaw.server.actor.RdbLoaderActor;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts an {@link RdbLoaderActor} on a primary's snapshot. Even opening it blocks, so the loader's thread does that too. */
record FullSyncLoader(LinkId link, Actors actors, ActorRef<KeyspaceActor.Message> keyspace) {
    private static final Logger LOG = LoggerFactory.getLogger(FullSyncLoader.class);

    /** Completes with the reason why the load failed, or with nothing once it has been committed. */
    CompletionStage<Optional<String>> load(InputStream content, ReplicationOffset position) {
        LOG.info("Loading a snapshot from {}, while the present data is served.", link.primary());
        CompletableFuture<Optional<String>> result = new CompletableFuture<>();
        actors.spawn(
                RdbLoaderActor.Message.class, Behaviors.setup(context -> open(content, position, result)), "loader");
        return result;
    }

    private Behavior<RdbLoaderActor.Message> open(
            InputStream content, ReplicationOffset position, CompletableFuture<Optional<String>> result) {
        Snapshot snapshot;
        try {
            snapshot = Snapshot.read(
                    Path.of("the primary's snapshot"),
                    content,
                    ReadOptions.inMemory(true).withBudget(actors.heap().newBudget()));
        } catch (SnapshotException | RuntimeException | OutOfMemoryError failure) {
            result.complete(Optional.of(String.valueOf(failure.getMessage())));
            return Behaviors.stopped();
        }
        CompletableFuture<Done> outcome = new CompletableFuture<>();
        CompletableFuture<Boolean> unused =
                outcome.handle((done, failure) -> result.complete(Optional.ofNullable(failure)
                        .map(cause -> "its snapshot was not loaded, so the data is as it was. " + cause.getMessage())));
        LoadId id = LoadId.random();
        keyspace.tell(new KeyspaceActor.FromLink(link, new LinkRequest.BeginSnapshotLoad(id, position)));
        return RdbLoaderActor.create(id, snapshot, false, keyspace, new LoadLog(Progress.SILENT, true, outcome));
    }
}
