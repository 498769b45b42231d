package dev.thaw.server;

import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * What an embedding application gives its server.
 *
 * @param seed the data to start from, unless the settings name a place that has some
 * @param system the application's actor system, if the server is to run in that
 */
public record Embedding(Optional<Seed> seed, Optional<ActorSystem<?>> system) {
    /** A snapshot that can be read any number of times. */
    public interface Seed {
        Snapshot open(ReadOptions options) throws SnapshotException;
    }
}
