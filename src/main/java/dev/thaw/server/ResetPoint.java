package dev.thaw.server;

import dev.thaw.backup.IndexedBackup;
import dev.thaw.platform.Disk;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** The data and the time that an embedded server goes back to: those of its start, or of a checkpoint. */
final class ResetPoint {
    private record Checkpoint(Path file, long millis) {}

    private final InitialLoad data;
    private final MovableClock clock;
    private volatile Optional<IndexedBackup> index = Optional.empty();
    private volatile Optional<Checkpoint> checkpoint = Optional.empty();

    ResetPoint(InitialLoad data, MovableClock clock) {
        this.data = data;
        this.clock = clock;
    }

    /** Keeps the index of a starting snapshot that is served in place, so that a reset need not scan it again. */
    void noteLoad(Snapshot snapshot) {
        if (snapshot instanceof IndexedBackup backup && data.heap().heap().isShared()) {
            index = Optional.of(backup);
        }
    }

    /** Has the server's present data written to a temporary file. If that fails, the earlier point stays. */
    void moveToPresentOf(Server server) throws ServerException {
        Path file;
        try {
            file = Files.createTempDirectory("thaw-checkpoint").resolve("checkpoint.rdb");
        } catch (IOException cause) {
            throw new ServerException("Cannot make a checkpoint (" + Disk.explain(cause)
                    + "); name a directory with room by -Djava.io.tmpdir.");
        }
        Checkpoint made = new Checkpoint(file, clock.millis());
        try {
            server.control(control -> control.saveTo(file));
        } catch (ServerException failure) {
            delete(made);
            throw failure;
        }
        moveToStart();
        checkpoint = Optional.of(made);
    }

    void moveToStart() {
        checkpoint.ifPresent(ResetPoint::delete);
        checkpoint = Optional.empty();
    }

    /** Sets the clock back, and opens the data to load. */
    Optional<Snapshot> goBack() throws ServerException {
        Checkpoint saved = checkpoint.orElse(null);
        if (saved != null) {
            clock.goTo(saved.millis());
            return data.from(saved.file()).open(clock);
        }
        clock.reset();
        Optional<Snapshot> seed =
                index.filter(earlier -> earlier.isCurrentAt(clock.millis())).map(Snapshot.class::cast);
        if (seed.isEmpty()) {
            seed = data.open(clock);
            seed.ifPresent(opened -> data.startAnyScan(opened, clock));
        }
        return seed;
    }

    private static void delete(Checkpoint checkpoint) {
        try {
            Files.deleteIfExists(checkpoint.file());
            Files.deleteIfExists(checkpoint.file().getParent());
        } catch (IOException cause) {
            LoggerFactory.getLogger(ResetPoint.class).warn("Cannot delete a checkpoint: {}.", Disk.explain(cause));
        }
    }
}
