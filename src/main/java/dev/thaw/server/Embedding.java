package dev.thaw.server;

import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * What an application that holds a server gives it.
 *
 * @param seed the data to start from, unless the settings name a place that has some
 * @param system the application's own, if the server is to run in that
 */
public record Embedding(Optional<Seed> seed, Optional<ActorSystem<?>> system) {
    /** A snapshot that can be read any number of times. */
    public interface Seed {
        Snapshot open(ReadOptions options) throws SnapshotException;
    }
}
