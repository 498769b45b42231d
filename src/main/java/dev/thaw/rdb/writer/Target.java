package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.BackLength;
import dev.thaw.rdb.dialect.DragonflyDialect;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.RedisVersions;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A server that is to load a snapshot: which files it reads, and what data it can hold.
 *
 * @param version the newest format whose types may be written for it
 * @param newestRedisHeader the highest version that it accepts in a header that starts with {@code REDIS}
 */
public record Target(String name, Family family, int version, int newestRedisHeader) {
    public enum Family {
        THAW,
        REDIS,
        VALKEY,
        DRAGONFLY,
        KEYDB
    }

    /**
     * Thaw itself, for which nothing is lost and the oldest version that will do is used. What Redis 8.8 cannot hold
     * goes in aux fields.
     */
    public static final Target THAW = new Target("thaw", Family.THAW, 14, Header.BASELINE.newestKnownVersion());

    /**
     * For each format that a server has come to read, the first release that does. The numbers are from the servers' own
     * {@code rdb.h} and loaders: Redis up to 7.4, Valkey, Dragonfly 1.40 and KeyDB 6.3.4. Those for later releases of
     * Redis are from librdb and RedisShake.
     *
     * <p>Dragonfly's two numbers differ because it accepts a header of version 12, but none of the value types that
     * came with it.
     */
    public static final List<Target> SERVERS = List.of(
            redis("3.2", 7),
            redis("4.0", 8),
            redis("5.0", 9),
            redis("7.0", 10),
            redis("7.2", 11),
            redis("7.4", 12),
            redis("8.6", 13),
            redis("8.8", 14),
            redis("8.10", 15),
            redis("8.12", 17),
            new Target("valkey-7.2", Family.VALKEY, 11, 11),
            new Target("valkey-8", Family.VALKEY, 11, 11),
            new Target("valkey-9", Family.VALKEY, 80, 11),
            new Target("valkey-9.0", Family.VALKEY, 80, 11),
            new Target("valkey-9.1", Family.VALKEY, 80, 11),
            new Target("dragonfly", Family.DRAGONFLY, 11, 12),
            new Target("keydb", Family.KEYDB, 9, 9));

    /** It brought modules, and scores in binary. */
    static final int VERSION_OF_REDIS_4 = 8;

    private static final int VERSION_OF_REDIS_8_8 = 14;
    private static final int OLDEST_HEADER_FOR_DRAGONFLY = 5;
    private static final Set<Integer> UNKNOWN_TO_DRAGONFLY = Set.of(
            RdbType.LIST,
            RdbType.HASH_ZIPMAP,
            RdbType.LIST_ZIPLIST,
            RdbType.HASH_METADATA_PRE_GA,
            RdbType.HASH_LISTPACK_EX_PRE_GA,
            RdbType.HASH_METADATA,
            RdbType.HASH_LISTPACK_EX,
            Opcodes.FUNCTION_LIBRARY,
            Opcodes.EXPIRE_SECONDS);

    // Redis 7.0 alone reads the function libraries of its release candidates.
    private static final int VERSION_WITH_EARLY_FUNCTIONS = 10;

    // Those of Redis 8.8 and 8.10. The next one went back to the wide form.
    private static final Set<Integer> VERSIONS_WITH_NARROW_BACK_LENGTH = Set.of(14, 15);

    private static final Pattern REDIS_RELEASE = Pattern.compile("redis-(\\d{1,2})(?:\\.(\\d{1,2}))?");

    public static Optional<Target> named(String name) {
        if (!REDIS_RELEASE.matcher(name).matches()) {
            return Stream.concat(Stream.of(THAW), SERVERS.stream())
                    .filter(target -> target.name.equals(name))
                    .findAny();
        }
        return SERVERS.stream()
                .filter(known -> known.family == Family.REDIS && releaseOf(known.name) <= releaseOf(name))
                .reduce((older, newer) -> newer)
                .map(nearest -> new Target(name, Family.REDIS, nearest.version, nearest.newestRedisHeader));
    }

    /**
     * What to send a replica that has given this version with {@code REPLCONF version}. Valkey 9 reads no Redis format
     * after 11, so it gets its own. Thaw's aux fields stay, since Thaw has given that version as a replica too.
     */
    public static Target forReplicaOfValkey(int major, int minor) {
        return major < 9
                ? THAW
                : new Target(major == 9 && minor == 0 ? "valkey-9.0" : "valkey-9.1", Family.THAW, 80, 11);
    }

    /** The form of back-length that this server reads. Empty where the name does not tell which release reads the file. */
    public Optional<BackLength> backLength() {
        if (equals(THAW) || name.equals("valkey-9")) {
            return Optional.empty();
        }
        boolean isNarrow =
                family == Family.REDIS ? VERSIONS_WITH_NARROW_BACK_LENGTH.contains(version) : name.equals("valkey-9.1");
        return Optional.of(isNarrow ? BackLength.NARROW : BackLength.WIDE);
    }

    public boolean readsHeader(Header header) {
        if (header.valkey()) {
            return family == Family.VALKEY && header.version() <= version;
        }
        return header.version() <= newestRedisHeader
                && (family != Family.DRAGONFLY || header.version() >= OLDEST_HEADER_FOR_DRAGONFLY);
    }

    /** Whether this server knows a value type or an opcode, in a file whose header it {@link #readsHeader reads}. */
    public boolean readsRecord(Header header, int id) {
        if (header.valkey()) {
            return true;
        }
        if (header.version() <= Header.BASELINE.version() && DragonflyDialect.ownsRecord(id)) {
            return family == Family.DRAGONFLY;
        }
        if (family == Family.DRAGONFLY && UNKNOWN_TO_DRAGONFLY.contains(id)) {
            return false;
        }
        return switch (id) {
            case RdbType.KEYDB_CRON -> family == Family.KEYDB;
            case Opcodes.EARLY_FUNCTION_LIBRARY -> newestRedisHeader == VERSION_WITH_EARLY_FUNCTIONS;
            // What is older than the baseline is told by the header alone.
            default -> RedisVersions.firstWith(id) <= Math.max(newestRedisHeader, Header.BASELINE.version());
        };
    }

    /**
     * Names the data in a value that this server cannot hold, if any. A value that has a {@link #formOf form}
     * is still written, without that data.
     */
    public Optional<String> lossIn(Value value) {
        return value.accept(new LostData(this));
    }

    /** Names what a value keeps beside its data, such as a stream's counters, for which this server has no place. */
    public List<String> bookkeepingLostIn(Value value) {
        return value.accept(new LostBookkeeping(this));
    }

    public boolean holdsFunctions() {
        return family != Family.DRAGONFLY && version >= SnapshotEncoder.VERSION_WITH_FUNCTIONS;
    }

    /** Redis read scripts from 4.0 until 7.0, and could not compile one that declares flags. */
    public boolean holdsScript(Bytes source) {
        return family == Family.THAW
                || ((family == Family.DRAGONFLY || !holdsFunctions())
                        && version >= VERSION_OF_REDIS_4
                        && !source.startsWith(Bytes.of("#!")));
    }

    /** RedisJSON came to read its CBOR encoding in 8.8. */
    public boolean readsEveryJsonEncoding() {
        return takesRedisVersion(VERSION_OF_REDIS_8_8);
    }

    public boolean holdsModuleData() {
        return family != Family.DRAGONFLY && readsBaseline();
    }

    /** A value as this server would store it. Empty if it has no such type. */
    public Optional<Value> formOf(Value value) {
        if (value instanceof OpaqueValue opaque) {
            return formOfOpaque(opaque).map(Value.class::cast);
        }
        return value instanceof StreamValue && !readsBaseline() ? Optional.empty() : Optional.of(value);
    }

    /** Whether it knows what came with Redis 5: streams, modules' own data, and keys' idle times and frequencies. */
    boolean readsBaseline() {
        return version >= Header.BASELINE.version();
    }

    /** Whether types that came with this version of Redis's format, and that no fork has followed, may be written. */
    boolean takesRedisVersion(int needed) {
        return (family == Family.REDIS || equals(THAW)) && version >= needed;
    }

    boolean holdsDeadlinesOf(ExpiringMembers members) {
        return switch (family) {
            case THAW, DRAGONFLY, KEYDB -> true;
            case REDIS ->
                version
                        >= (members instanceof HashValue
                                ? MemberLayouts.VERSION_WITH_FIELD_DEADLINES
                                : MemberLayouts.VERSION_WITH_SET_DEADLINES);
            case VALKEY -> members instanceof HashValue && Header.of(version).valkey();
        };
    }

    private Optional<OpaqueValue> formOfOpaque(OpaqueValue value) {
        if (version < VERSION_OF_REDIS_4) {
            return Optional.empty();
        }
        Optional<Bytes> json = family == Family.THAW ? Optional.empty() : JsonModule.textOf(value);
        if (json.isPresent()) {
            return json.map(family == Family.DRAGONFLY ? JsonModule::dragonflyValueOf : JsonModule::valueOf);
        }
        boolean held = value.rdbType() == RdbType.MODULE_2
                ? family != Family.DRAGONFLY
                : family == Family.THAW || ownsType(value);
        return held ? Optional.of(value) : Optional.empty();
    }

    private boolean ownsType(OpaqueValue value) {
        if (value.rdbVersion() <= Header.BASELINE.version()) {
            return family == (value.rdbType() == RdbType.KEYDB_CRON ? Family.KEYDB : Family.DRAGONFLY);
        }
        // Before Redis had bitmaps, their id was the rate limiter's.
        int withBitmaps = RedisVersions.firstWith(RdbType.BITMAP);
        boolean renumbered =
                value.rdbType() == RdbType.BITMAP && value.rdbVersion() < withBitmaps && version >= withBitmaps;
        return family == (Header.of(value.rdbVersion()).valkey() ? Family.VALKEY : Family.REDIS)
                && value.rdbVersion() <= version
                && !renumbered;
    }

    private static Target redis(String release, int version) {
        return new Target("redis-" + release, Family.REDIS, version, version);
    }

    private static int releaseOf(String name) {
        MatchResult parts = REDIS_RELEASE.matcher(name).results().findFirst().orElseThrow();
        return 100 * Integer.parseInt(parts.group(1)) + (parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2)));
    }
}
