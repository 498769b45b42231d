package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** A step on the way to another sink. It passes on whatever a subclass does not take up. */
abstract class ForwardingSink implements EntrySink {
    private final EntrySink next;

    ForwardingSink(EntrySink next) {
        this.next = next;
    }

    @Override
    public void begin(Optional<Instant> takenAt) {
        next.begin(takenAt);
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        next.key(entry);
    }

    @Override
    public void library(Bytes source) throws IOException, ToolException {
        next.library(source);
    }

    @Override
    public void script(Bytes source) throws IOException {
        next.script(source);
    }

    @Override
    public void moduleData(ModuleAux data) throws IOException, ToolException {
        next.moduleData(data);
    }

    @Override
    public void finish() throws IOException, ToolException {
        next.finish();
    }
}
