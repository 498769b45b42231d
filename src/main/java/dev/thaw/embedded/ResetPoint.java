package dev.thaw.embedded;

import dev.thaw.server.Checkpoint;
import dev.thaw.server.actor.ServerException;
import java.util.List;
import java.util.Optional;

/** What a server, or a group of them, goes back to on a reset. Any thread may use it. */
public final class ResetPoint {
    private Optional<Checkpoint> checkpoint = Optional.empty();

    /** Makes the present data of these primaries the point. If that fails, the earlier one stays. */
    public synchronized void moveToPresentOf(List<EmbeddedServer> primaries) throws ServerException {
        Checkpoint made =
                Checkpoint.of(primaries.stream().map(EmbeddedServer::server).toList());
        moveToStart();
        checkpoint = Optional.of(made);
    }

    public synchronized void moveToStart() {
        checkpoint.ifPresent(Checkpoint::delete);
        checkpoint = Optional.empty();
    }

    public synchronized void reset(EmbeddedServer member) throws ServerException {
        member.calls().restart();
        member.server().reset(checkpoint);
    }
}
