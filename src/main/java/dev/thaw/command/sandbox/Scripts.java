package dev.thaw.command.sandbox;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Metadata;
import dev.thaw.resp.RespWriter;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** All the Lua that a server holds. The interpreter is made only when something needs it. */
public final class Scripts {
    private final LongSupplier nanos;
    private final ScriptCache cache = new ScriptCache();
    private final Libraries libraries = new Libraries(this::sandbox);
    private @Nullable Sandbox sandbox;

    /** The budget is for compiling. */
    public Scripts(LongSupplier nanos, MemoryBudget budget) {
        this.nanos = nanos;
    }

    public ScriptCache cache() {
        return cache;
    }

    public Libraries libraries() {
        return libraries;
    }

    /** Takes in a snapshot's. What does not compile is reported and kept. */
    public void load(Metadata snapshot) {
        snapshot.scripts().forEach(cache::adopt);
        libraries.clear();
        snapshot.functionLibraries().forEach(libraries::adopt);
    }

    /** Whether it can be run where nothing could interrupt it. */
    public boolean isBrief(Routine routine) {
        return sandbox().isBrief(routine);
    }

    /** Writes the result as the reply, or throws {@link ScriptException}. */
    public void run(Routine routine, List<Bytes> keys, List<Bytes> arguments, ScriptHost host, RespWriter reply) {
        sandbox().run(routine, keys, arguments, host, reply);
    }

    private Sandbox sandbox() {
        if (sandbox == null) {
            sandbox = new Sandbox(nanos);
        }
        return sandbox;
    }
}
