package dev.thaw.scripting;

import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.lua.tree.Closure;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The function libraries. Names of functions are shared among them, and ignore case. Each change is whole or not at
 * all.
 */
public final class Libraries {
    public record Loaded(String name, Bytes source, List<ScriptOrFunction.Function> functions, long memoryUsage) {}

    /** What becomes of the libraries that are there when more are added. */
    public enum Policy {
        APPEND,
        REPLACE,
        FLUSH
    }

    private static final Logger LOG = LoggerFactory.getLogger(Libraries.class);

    private final Supplier<Sandbox> sandbox;
    private final MemoryBudget budget;
    private long memoryUsage;
    private Map<String, Loaded> byName = new LinkedHashMap<>();
    private Map<String, ScriptOrFunction.Function> functions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Libraries(Supplier<Sandbox> sandbox, MemoryBudget budget) {
        this.budget = budget;
        this.sandbox = sandbox;
    }

    public Collection<Loaded> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    public List<Bytes> sources() {
        return all().stream().map(Loaded::source).toList();
    }

    public int functionCount() {
        return functions.size();
    }

    public Optional<ScriptOrFunction.Function> function(Bytes name) {
        return Optional.ofNullable(functions.get(name.latin1()));
    }

    /** Returns the library's name. */
    public String load(Bytes source, boolean replaces) {
        String name = checkedName(shebangOf(source));
        ScriptException.check(replaces || !byName.containsKey(name), "Library '" + name + "' already exists");
        restore(List.of(source), Policy.REPLACE);
        return name;
    }

    public void restore(List<Bytes> sources, Policy policy) {
        Map<String, Loaded> next = new LinkedHashMap<>(policy == Policy.FLUSH ? Map.of() : byName);
        for (Bytes source : sources) {
            Loaded library = compile(source);
            ScriptException.check(
                    next.put(library.name, library) == null || policy == Policy.REPLACE,
                    "Library " + library.name + " already exists");
        }
        install(next);
    }

    public boolean delete(Bytes name) {
        Map<String, Loaded> next = new LinkedHashMap<>(byName);
        boolean existed = next.remove(name.latin1()) != null;
        install(next);
        return existed;
    }

    public void clear() {
        install(new LinkedHashMap<>());
    }

    long memoryUsage() {
        return memoryUsage;
    }

    /** A library from a snapshot that does not load stays, with no functions, so that saving does not lose it. */
    void adopt(Bytes source) {
        try {
            load(source, false);
        } catch (ScriptException | NoRoomException broken) {
            Matcher declared = Pattern.compile("#!.*name=(\\w+)")
                    .matcher(source.slice(0, Math.min(source.length(), Shebang.MAX_LINE_LENGTH))
                            .latin1());
            String name = declared.lookingAt() && !byName.containsKey(declared.group(1))
                    ? declared.group(1)
                    : ScriptCache.sha1(source);
            LOG.warn(
                    "The function library {} is kept, but cannot run: {}.",
                    name,
                    Bytes.ofLatin1(requireNonNull(broken.getMessage())));
            byName.put(name, new Loaded(name, source, List.of(), source.length()));
            memoryUsage += source.length();
        }
    }

    private void install(Map<String, Loaded> libraries) {
        Map<String, ScriptOrFunction.Function> index = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Loaded library : libraries.values()) {
            library.functions.forEach(function -> ScriptException.check(
                    index.put(function.name(), function) == null, "Function " + function.name() + " already exists"));
        }
        byName = libraries;
        functions = index;
        memoryUsage = libraries.values().stream().mapToLong(Loaded::memoryUsage).sum();
    }

    private Loaded compile(Bytes source) {
        Shebang shebang = shebangOf(source);
        String name = checkedName(shebang);
        CountingBudget code = new CountingBudget(budget);
        Closure chunk = sandbox.get().compileLibrary(shebang.code(), code);
        List<ScriptOrFunction.Function> registered = sandbox.get().register(chunk, budget);
        ScriptException.check(!registered.isEmpty(), "No functions registered");
        budget.reserve(source.length());
        return new Loaded(name, source.compact(), registered, source.length() + code.total());
    }

    private Shebang shebangOf(Bytes source) {
        budget.reserve(source.length());
        return Shebang.of(source, "Invalid library metadata")
                .orElseThrow(() -> ScriptException.of("Missing library metadata"));
    }

    private static String checkedName(Shebang shebang) {
        String name = shebang.libraryName();
        ScriptException.check(Registration.isName(name), Registration.BAD_NAME);
        ScriptException.check(shebang.engine().equalsIgnoreCase("lua"), "Engine '" + shebang.engine() + "' not found");
        return name;
    }
}
