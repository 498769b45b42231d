package dev.thaw.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.resp.Request;
import dev.thaw.resp.RequestLimits;
import dev.thaw.resp.RequestParser;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.Caller;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A copy of a server's data that is kept up by snapshots and streams of commands, as a replica or a restart would be. */
final class Follower implements AutoCloseable {
    private final TestEngine engine = new TestEngine(ThreeCopies.SHOWS_PRODUCERS);
    private final Session reader = engine.connect();
    private Session applier = engine.connect();
    private RequestParser parser = new RequestParser(MemoryBudget.UNLIMITED);

    void startFrom(Bytes snapshot) {
        InputStream in = new ByteArrayInputStream(snapshot.toSharedArray());
        engine.load(Unchecked.get(() -> Snapshot.read(Path.of("snapshot"), in, ReadOptions.inMemory(true))));
        engine.engine().disconnect(applier.connection());
        applier = engine.connect();
        parser = new RequestParser(MemoryBudget.UNLIMITED);
    }

    /** Every command of the stream must succeed. */
    void apply(Bytes stream) {
        List<Request> requests = new ArrayList<>();
        Unchecked.run(() -> parser.parse(stream, RequestLimits.NONE, requests));
        for (Request request : requests) {
            applier.send(request.words());
            assertThat(applier.receive().toString()).as("%s", request).doesNotContainPattern("(^|[\\[ ])-[A-Z]");
        }
    }

    Caller reader() {
        return reader;
    }

    @Override
    public void close() {
        engine.close();
    }
}
