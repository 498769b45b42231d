package dev.thaw.server;

import dev.thaw.backup.Backup;
import dev.thaw.command.CommandTable;
import dev.thaw.family.Catalog;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.server.cluster.Neighbourhood;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * What an embedding application gives its server.
 *
 * @param seed the data to start from, unless the settings name a place that has some
 * @param system the application's actor system, if the server is to run in that
 * @param commands those that the server answers
 * @param neighbourhood for a node of a cluster that is all in this JVM
 */
public record Embedding(
        Optional<Seed> seed,
        Optional<ActorSystem<?>> system,
        CommandTable commands,
        Optional<Neighbourhood> neighbourhood) {
    /** A backup that can be found any number of times. */
    public interface Seed {
        List<Backup.Input> find() throws SnapshotException;
    }

    public Embedding(Optional<Seed> seed, Optional<ActorSystem<?>> system) {
        this(seed, system, Catalog.COMMANDS, Optional.empty());
    }

    public Embedding in(Neighbourhood cluster) {
        return new Embedding(seed, system, commands, Optional.of(cluster));
    }
}
