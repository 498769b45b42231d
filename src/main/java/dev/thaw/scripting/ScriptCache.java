package dev.thaw.scripting;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.syntax.Parser;
import dev.thaw.lua.tree.Prototype;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Scripts by their SHA-1, each compiled once. Those that were only ever sent with EVAL are kept while recently used.
 */
public final class ScriptCache {
    private static final Logger LOG = LoggerFactory.getLogger(ScriptCache.class);
    private static final int MAX_TRANSIENT = 500;
    // The scripts of EVAL and those of SCRIPT LOAD may each take one part in so many of the heap.
    private static final int TRANSIENT_SHARE = 16;
    private static final int LASTING_SHARE = 4;
    private static final int OVERHEAD_OF_SCRIPT = 400;

    /** A source with its compiled script, which is null for one from a snapshot that does not compile. */
    private record Stored(Bytes source, ScriptOrFunction.@Nullable Script script, long memoryUsage) {}

    private final Map<String, Stored> lasting = new LinkedHashMap<>();
    private final Map<String, Stored> recent = new LinkedHashMap<>(16, 0.75f, true);

    // Spares the SHA-1 of a source that is sent again and again.
    private final Map<Bytes, String> digests = new HashMap<>();

    private final Set<Bytes> malformed = new HashSet<>();

    private final MemoryBudget budget;
    private final long heapCapacity;
    private long lastingBytes;
    private long recentBytes;

    ScriptCache(MemoryBudget budget, long heapCapacity) {
        this.budget = budget;
        this.heapCapacity = heapCapacity;
    }

    static String sha1(Bytes bytes) {
        return DigestUtils.sha1Hex(bytes.toSharedArray());
    }

    public boolean contains(Bytes sha1) {
        return stored(sha1.toLowerCase().latin1()) != null;
    }

    /** The script with this SHA-1. Throws if it is there but does not compile. */
    public Optional<ScriptOrFunction.Script> find(Bytes sha1) {
        String name = sha1.toLowerCase().latin1();
        return Optional.ofNullable(stored(name))
                .map(found -> found.script != null ? found.script : requireNonNull(compile(name, found.source).script));
    }

    /**
     * Compiles a script unless that has been done. One that is to last is refused if those that do have had their
     * share.
     */
    public ScriptOrFunction.Script add(Bytes source, boolean lasts) {
        String name = digests.get(source);
        if (name == null) {
            budget.reserve(source.length());
            name = sha1(source);
        }
        Stored found = stored(name);
        Stored compiled = found != null && found.script != null ? found : compile(name, source);
        if (lasts && !lasting.containsKey(name)) {
            if (lastingBytes + compiled.memoryUsage > heapCapacity / LASTING_SHARE) {
                throw new ScriptException(
                        "OOM the stored scripts would take over a quarter of the heap; send SCRIPT FLUSH, or raise -Xmx in JAVA_OPTS.",
                        false);
            }
            put(name, compiled, true);
        } else if (found == null) {
            put(name, compiled, false);
        }
        return requireNonNull(compiled.script);
    }

    public int size() {
        return lasting.size() + recent.size();
    }

    /** The sources that a snapshot is to hold: those of SCRIPT LOAD. */
    public List<Bytes> lastingSources() {
        return lasting.values().stream()
                .map(Stored::source)
                .filter(source -> !malformed.contains(source))
                .toList();
    }

    public void clear() {
        lasting.clear();
        recent.clear();
        digests.clear();
        malformed.clear();
        lastingBytes = 0;
        recentBytes = 0;
    }

    long memoryUsage() {
        return lastingBytes + recentBytes;
    }

    /**
     * Forgets the least recently used of the transient scripts while there are too many, but spares some of the newest.
     */
    void trim(int spared) {
        while (recent.size() > spared
                && (recent.size() > MAX_TRANSIENT || recentBytes > heapCapacity / TRANSIENT_SHARE)) {
            forgetTransient(recent.keySet().iterator().next());
        }
    }

    void adopt(Bytes source) {
        try {
            if (compiles(source)) {
                add(source, true);
            }
        } catch (ScriptException | NoRoomException broken) {
            LOG.warn(
                    "The stored script {} is kept, but cannot run: {}.",
                    sha1(source),
                    Bytes.ofLatin1(requireNonNull(broken.getMessage())));
            put(sha1(source), new Stored(source, null, source.length()), true);
        }
    }

    /** Compiles a snapshot's script. One that is not Lua 5.1 stays known by its SHA-1, so that a call says why it fails. */
    private boolean compiles(Bytes source) {
        try {
            add(source, false);
            return true;
        } catch (ScriptException broken) {
            LOG.warn(
                    "The stored script {} cannot run, and is left out of snapshots, which Redis 6 would refuse with it: {}.",
                    sha1(source),
                    Bytes.ofLatin1(requireNonNull(broken.getMessage())));
            put(sha1(source), new Stored(source, null, source.length()), true);
            malformed.add(source);
            return false;
        }
    }

    private void put(String name, Stored script, boolean lasts) {
        forgetTransient(name);
        if (lasts) {
            lastingBytes += lasting.putIfAbsent(name, script) == null ? script.memoryUsage : 0;
        } else {
            recent.put(name, script);
            recentBytes += script.memoryUsage;
        }
        digests.put(script.source, name);
        trim(1); // The newest is about to run, however large it is.
    }

    private void forgetTransient(String name) {
        Stored forgotten = recent.remove(name);
        if (forgotten != null) {
            digests.remove(forgotten.source);
            recentBytes -= forgotten.memoryUsage;
        }
    }

    private @Nullable Stored stored(String name) {
        Stored found = lasting.get(name);
        return found != null ? found : recent.get(name);
    }

    private Stored compile(String name, Bytes source) {
        budget.reserve(2L * source.length()); // As text to parse, and as bytes to keep.
        CountingBudget code = new CountingBudget(budget);
        Optional<Shebang> shebang = Shebang.of(source, "Invalid script shebang");
        Optional<Set<ScriptFlag>> flags = shebang.map(Shebang::scriptFlags);
        try {
            Prototype parsed = Parser.parse(shebang.map(Shebang::code).orElseGet(source::latin1), "user_script", code);
            return new Stored(
                    source.compact(),
                    new ScriptOrFunction.Script(name, flags, parsed),
                    OVERHEAD_OF_SCRIPT + source.length() + code.total());
        } catch (LuaError error) {
            throw ScriptException.of("Error compiling script (new function): " + error.getMessage());
        }
    }
}
