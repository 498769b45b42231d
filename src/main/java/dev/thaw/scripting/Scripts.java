package dev.thaw.scripting;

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
    private final ScriptCache cache;
    private final Libraries libraries;
    private @Nullable Sandbox sandbox;

    /** The budget is for compiling, and the cache may keep a share of the heap. */
    public Scripts(LongSupplier nanos, MemoryBudget budget, long heapCapacity) {
        this.cache = new ScriptCache(budget, heapCapacity);
        this.libraries = new Libraries(this::sandbox, budget);
        this.nanos = nanos;
    }

    public ScriptCache cache() {
        return cache;
    }

    public Libraries libraries() {
        return libraries;
    }

    /** About how many bytes of heap the stored scripts and the code of the libraries take. It is quick. */
    public long memoryUsage() {
        return cache.memoryUsage() + libraries.memoryUsage();
    }

    /** Whether a script is Lua 5.1. Dragonfly stores Lua 5.4, and Redis 6 refuses a snapshot with such a script. */
    public static boolean compiles(Bytes source) {
        try {
            new ScriptCache(MemoryBudget.UNLIMITED, Long.MAX_VALUE).add(source, false);
            return true;
        } catch (ScriptException malformed) {
            return false;
        }
    }

    /** Takes in a snapshot's scripts and libraries. What does not compile is reported and kept. */
    public void load(Metadata snapshot) {
        snapshot.scripts().forEach(cache::adopt);
        libraries.clear();
        snapshot.functionLibraries().forEach(libraries::adopt);
    }

    /** Whether a script or function can be run where nothing could interrupt it. */
    public boolean isBrief(ScriptOrFunction script) {
        return sandbox().isBrief(script);
    }

    /** Writes the result as the reply, or throws {@link ScriptException}. */
    public void run(
            ScriptOrFunction script, List<Bytes> keys, List<Bytes> arguments, ScriptHost host, RespWriter reply) {
        try {
            sandbox().run(script, keys, arguments, host, reply);
        } finally {
            cache.trim(0);
        }
    }

    private Sandbox sandbox() {
        if (sandbox == null) {
            sandbox = new Sandbox(nanos);
        }
        return sandbox;
    }
}
