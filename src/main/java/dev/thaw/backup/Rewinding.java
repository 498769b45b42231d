package dev.thaw.backup;

import dev.thaw.bytes.Figures;
import dev.thaw.persistence.AofHistory;
import dev.thaw.persistence.AofReplay;
import dev.thaw.persistence.Rewind;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Refuses to go back to a moment that a backup cannot show, rather than show another. */
final class Rewinding {
    private Rewinding() {}

    static void requirePossible(Rewind rewind, List<Shard> shards) throws SnapshotException {
        if (rewind.equals(Rewind.NONE)) {
            return;
        }
        for (Shard shard : shards) {
            if (!(shard instanceof Shard.Aof)) {
                throw new SnapshotException(
                        shard.name() + " is a snapshot, which has no history to go back in",
                        "name an AOF, or leave out --until and --before-command");
            }
        }
        if (shards.size() > 1 && rewind.beforeCommand().isPresent()) {
            throw new SnapshotException(
                    "The backup has " + shards.size() + " AOFs, each with its own command numbers",
                    "name one of them, or use --until");
        }
    }

    static void requireNotAfter(Rewind rewind, Path aof, Metadata base) throws SnapshotException {
        Optional<Instant> start = base.createdAt();
        if (start.isPresent() && rewind.until().filter(start.get()::isAfter).isPresent()) {
            throw new SnapshotException(
                    aof + " goes back only to " + start.get() + ", when it was last rewritten",
                    "name a later time, or an older backup");
        }
    }

    static void checkOutcome(Rewind rewind, Path aof, AofReplay replay, Metadata metadata) throws SnapshotException {
        AofHistory history = replay.history();
        if (rewind.until().isPresent()
                && history.commands() > 0
                && history.firstTime().isEmpty()) {
            throw new SnapshotException(
                    aof + " has no timestamps up to " + rewind.until().get() + ", as aof-timestamp-enabled was off",
                    "use --before-command, with a number that info gives");
        }
        if (!rewind.equals(Rewind.NONE) && !replay.hasStoppedEarly()) {
            metadata.warn("%s ends before that point, after %s%s, so all of it was replayed."
                    .formatted(
                            aof,
                            Figures.count(history.commands(), "command"),
                            history.lastTime()
                                    .map(time -> ", the last at " + time)
                                    .orElse("")));
        }
    }
}
