package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiringMembers;
import dev.thaw.value.HashValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A server for which a snapshot is written, and what it can hold.
 *
 * @param version the newest format whose types it reads
 */
public record Target(String name, Family family, int version) {
    public enum Family {
        THAW,
        REDIS,
        VALKEY,
        DRAGONFLY,
        KEYDB
    }

    /** Loses nothing, in the oldest version that will do. What no Redis can hold goes in aux fields. */
    public static final Target THAW = new Target("thaw", Family.THAW, 12);

    /** For each format that a server has come to read, the first release that does. */
    public static final List<Target> SERVERS = List.of(
            redis("5.0", 9),
            redis("7.0", 10),
            redis("7.2", 11),
            redis("7.4", 12),
            redis("8.6", 13),
            redis("8.8", 14),
            redis("8.10", 15),
            redis("8.12", 17),
            new Target("valkey-8", Family.VALKEY, 11),
            new Target("valkey-9", Family.VALKEY, 80),
            new Target("dragonfly", Family.DRAGONFLY, 11),
            new Target("keydb", Family.KEYDB, 9));

    private static final Pattern REDIS_RELEASE = Pattern.compile("redis-(\\d{1,2})(?:\\.(\\d{1,2}))?");
    private static final int KEYDB_CRON_JOB = 64;
    private static final int AMBIGUOUS_TYPE = 33;

    public static Optional<Target> named(String name) {
        if (!REDIS_RELEASE.matcher(name).matches()) {
            return Stream.concat(Stream.of(THAW), SERVERS.stream())
                    .filter(target -> target.name.equals(name))
                    .findAny();
        }
        return SERVERS.stream()
                .filter(known -> known.family == Family.REDIS && releaseOf(known.name) <= releaseOf(name))
                .reduce((older, newer) -> newer)
                .map(nearest -> new Target(name, Family.REDIS, nearest.version));
    }

    /** The data in a value that this server cannot hold, if any. Without it, a collection is still written and an opaque value is not. */
    public Optional<String> lossIn(Value value) {
return value.accept(new LostData(this));
    }

    /** What a value knows beside its data, for which this server has no place. */
    public List<String> bookkeepingLostIn(Value value) {
return value.accept(new LostBookkeeping(this));
    }

    public boolean holdsFunctions() {
        return family != Family.DRAGONFLY && version >= SnapshotEncoder.VERSION_WITH_FUNCTIONS;
    }

    /** Redis stopped reading scripts in 7.0, and before that could not compile one that declares flags. */
    public boolean holdsScript(Bytes source) {
        return family == Family.THAW
                || ((family == Family.DRAGONFLY || !holdsFunctions()) && !source.startsWith(Bytes.of("#!")));
    }

    public boolean holdsModuleData() {
        return family != Family.DRAGONFLY;
    }

    /** An opaque value as this server would store it. */
    public Optional<OpaqueValue> formOf(OpaqueValue value) {
        Optional<Bytes> json = family == Family.THAW ? Optional.empty() : JsonModule.textOf(value);
        if (json.isPresent()) {
            return json.map(family == Family.DRAGONFLY ? JsonModule::dragonflyValueOf : JsonModule::valueOf);
        }
        boolean held =
                value.rdbType() == ModuleData.VALUE_TYPE ? holdsModuleData() : family == Family.THAW || ownsType(value);
        return held ? Optional.of(value) : Optional.empty();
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

    private boolean ownsType(OpaqueValue value) {
        if (value.rdbVersion() <= Header.BASELINE.version()) {
            return family == (value.rdbType() == KEYDB_CRON_JOB ? Family.KEYDB : Family.DRAGONFLY);
        }
        boolean renumbered = value.rdbType() == AMBIGUOUS_TYPE && value.rdbVersion() < 16 && version >= 16;
        return family == (Header.of(value.rdbVersion()).valkey() ? Family.VALKEY : Family.REDIS)
                && value.rdbVersion() <= version
                && !renumbered;
    }

    private static Target redis(String release, int version) {
        return new Target("redis-" + release, Family.REDIS, version);
    }

    private static int releaseOf(String name) {
        MatchResult parts = REDIS_RELEASE.matcher(name).results().findFirst().orElseThrow();
        return 100 * Integer.parseInt(parts.group(1)) + (parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2)));
    }
}
