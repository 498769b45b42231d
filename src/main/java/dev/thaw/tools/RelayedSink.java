package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Has another sink do its work on a second thread, so that keys are written while the next are decoded. */
final class RelayedSink implements EntrySink, AutoCloseable {
    private static final int MAX_BATCH_BYTES = 256 << 10;
    private static final int OVERHEAD_OF_CALL = 256;

    private final EntrySink next;
    private final Relay<ToolException> relay = new Relay<>(ToolException.class);
    private List<Relay.Task<ToolException>> calls = new ArrayList<>();
    private long bytes;

    RelayedSink(EntrySink next) {
        this.next = next;
    }

    @Override
    public void begin(Optional<Instant> takenAt) {
        calls.add(() -> next.begin(takenAt));
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        // Aux fields may add to a value until the next key is read, so the latest key is never passed on.
        if (bytes > MAX_BATCH_BYTES) {
            relay.pass(takeCalls());
        }
        long size = OVERHEAD_OF_CALL + entry.key().length() + entry.value().memoryUsage();
        calls.add(() -> next.key(entry));
        bytes += size;
        // Only one large value is held at a time, and what is put aside lasts only until this returns.
        if (size > 4 * MAX_BATCH_BYTES || entry.spilled().isPresent()) {
            catchUp();
        }
    }

    @Override
    public void library(Bytes source) {
        calls.add(() -> next.library(source));
    }

    @Override
    public void script(Bytes source) {
        calls.add(() -> next.script(source));
    }

    @Override
    public void moduleData(ModuleAux data) {
        calls.add(() -> next.moduleData(data));
    }

    /** Returns once the other sink has taken all that this one has. */
    void catchUp() throws IOException, ToolException {
        relay.runHere(takeCalls());
    }

    @Override
    public void close() {
        relay.close();
    }

    private Relay.Task<ToolException> takeCalls() {
        List<Relay.Task<ToolException>> batch = calls;
        calls = new ArrayList<>();
        bytes = 0;
        return () -> {
            for (Relay.Task<ToolException> call : batch) {
                call.run();
            }
        };
    }
}
