package dev.thaw.command.sandbox;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.LuaError;
import dev.thaw.lua.syntax.Parser;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Scripts by their SHA-1, each compiled once. Those that were only ever sent with EVAL are kept while recently used. */
public final class ScriptCache {
    private static final Logger LOG = LoggerFactory.getLogger(ScriptCache.class);
    private static final int MAX_TRANSIENT = 500;

    /** One from a snapshot that does not compile has no script. */
    private record Stored(Bytes source, Routine.@Nullable Script script) {}

    private final Map<String, Stored> lasting = new LinkedHashMap<>();
    private final Map<String, Stored> recent = new LinkedHashMap<>(16, 0.75f, true);

    // Spares the SHA-1 of a source that is sent again and again.
    private final Map<Bytes, String> digests = new HashMap<>();

    ScriptCache() {}

    static String sha1(Bytes bytes) {
        return DigestUtils.sha1Hex(bytes.toSharedArray());
    }

    public boolean contains(Bytes sha1) {
        return stored(sha1.toLowerCase().latin1()) != null;
    }

    /** Throws if the script is there but does not compile. */
    public Optional<Routine.Script> find(Bytes sha1) {
        String name = sha1.toLowerCase().latin1();
        return Optional.ofNullable(stored(name))
                .map(found -> found.script != null ? found.script : compile(name, found.source));
    }

    /** Compiles a script unless that has been done. */
    public Routine.Script add(Bytes source, boolean lasts) {
        String known = digests.get(source);
        String name = known != null ? known : sha1(source);
        Stored found = stored(name);
        Routine.Script script = found != null && found.script != null ? found.script : compile(name, source);
        if (found == null || lasts) {
            put(name, new Stored(source.compact(), script), lasts);
        }
        return script;
    }

    public int size() {
        return lasting.size() + recent.size();
    }

    /** Those that a snapshot is to hold. */
    public List<Bytes> lastingSources() {
        return lasting.values().stream().map(Stored::source).toList();
    }

    public void clear() {
        lasting.clear();
        recent.clear();
        digests.clear();
    }

    void adopt(Bytes source) {
        try {
            add(source, true);
        } catch (ScriptException broken) {
            LOG.warn(
                    "The stored script {} is kept, but cannot run: {}.",
                    sha1(source),
                    Bytes.ofLatin1(requireNonNull(broken.getMessage())));
            put(sha1(source), new Stored(source, null), true);
        }
    }

    private void put(String name, Stored script, boolean lasts) {
        recent.remove(name);
        (lasts ? lasting : recent).put(name, script);
        digests.put(script.source, name);
        if (recent.size() > MAX_TRANSIENT) {
            Iterator<Stored> oldest = recent.values().iterator();
            digests.remove(oldest.next().source);
            oldest.remove();
        }
    }

    private @Nullable Stored stored(String name) {
        Stored found = lasting.get(name);
        return found != null ? found : recent.get(name);
    }

    private static Routine.Script compile(String name, Bytes source) {
        Optional<Shebang> shebang = Shebang.of(source, "Invalid script shebang");
        Optional<Set<ScriptFlag>> flags = shebang.map(Shebang::scriptFlags);
        try {
            return new Routine.Script(
                    name, flags, Parser.parse(shebang.map(Shebang::code).orElseGet(source::latin1), "user_script"));
        } catch (LuaError malformed) {
            throw ScriptException.of("Error compiling script (new function): " + malformed.getMessage());
        }
    }
}
