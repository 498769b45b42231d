package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a snapshot holds besides its keys. It fills up as the snapshot is read, and is complete only at the end. */
public final class Metadata {
    private static final Set<String> KNOWN_FIELDS =
            Set.of("redis-ver", "ctime", "used-mem", "aof-preamble", "aof-base");

    private final Map<String, Bytes> fields = new HashMap<>();
    private final List<Bytes> scripts = new ArrayList<>();
    private final List<Bytes> functionLibraries = new ArrayList<>();
    private int version;
    private long emptyKeys;

    public int version() {
        return version;
    }

    /** The server that wrote the snapshot, by its own account. */
    public Optional<String> producer() {
        return text("redis-ver").map(release -> "Redis " + release);
    }

    public Optional<Instant> createdAt() {
        return number("ctime")
                .filter(seconds -> seconds > 0 && seconds < 1L << 40)
                .map(Instant::ofEpochSecond);
    }

    /** The bytes of memory that the server was using. */
    public Optional<Long> usedMemory() {
        return number("used-mem");
    }

    public boolean isPartOfAppendOnlyLog() {
        return number("aof-preamble").or(() -> number("aof-base")).orElse(0L) != 0;
    }

    public List<Bytes> scripts() {
        return Collections.unmodifiableList(scripts);
    }

    public List<Bytes> functionLibraries() {
        return Collections.unmodifiableList(functionLibraries);
    }

    /** How many keys were skipped for holding a collection with nothing in it. */
    public long emptyKeys() {
        return emptyKeys;
    }

    void setVersion(int version) {
        this.version = version;
    }

    void addField(Bytes name, Bytes value) {
        String lowerCase = name.latin1().toLowerCase(Locale.ROOT);
        if (lowerCase.equals("lua")) {
            scripts.add(value);
        } else if (KNOWN_FIELDS.contains(lowerCase)) {
            fields.put(lowerCase, value);
        }
    }

    void addFunctionLibrary(Bytes source) {
        functionLibraries.add(source);
    }

    void countEmptyKey() {
        emptyKeys++;
    }

    /** A field's value, made safe to print. */
    private Optional<String> text(String name) {
        return Optional.ofNullable(fields.get(name))
                .map(value -> value.latin1().matches("[\\w.+-]{1,40}") ? value.latin1() : value.toString());
    }

    private Optional<Long> number(String name) {
        return Integers.parse(fields.getOrDefault(name, Bytes.EMPTY)).stream()
                .boxed()
                .findAny();
    }
}
