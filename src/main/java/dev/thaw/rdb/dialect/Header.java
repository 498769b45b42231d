package dev.thaw.rdb.dialect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.thaw.bytes.Bytes;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first nine bytes of a snapshot, which alone decide its dialect. */
public record Header(boolean valkey, int version) {
    public static final int SIZE = 9;

    /** The version that every server since Redis 5 reads. */
    public static final Header BASELINE = new Header(false, 9);

    private static final Pattern FORM = Pattern.compile("REDIS(?!0000)(\\d{4})|VALKEY(?!0[0-7])(\\d{3})");
    private static final int NEWEST_REDIS = 17;
    private static final int OLDEST_VALKEY = 80;
    private static final int NEWEST_VALKEY = 82;
    private static final int VERSION_OF_THE_FORKS = 9;

    /** The header for a bare version number, such as the one in a DUMP payload. */
    public static Header of(int version) {
        return new Header(version >= OLDEST_VALKEY, version);
    }

    public static Optional<Header> parse(Bytes start) {
        Matcher header = FORM.matcher(start.latin1());
        if (!header.lookingAt()) {
            return Optional.empty();
        }
        boolean valkey = header.group(2) != null;
        return Optional.of(new Header(valkey, Integer.parseInt(header.group(valkey ? 2 : 1))));
    }

    public int newestKnownVersion() {
        return valkey ? NEWEST_VALKEY : NEWEST_REDIS;
    }

    public boolean isFromTheFuture() {
        return version > newestKnownVersion();
    }

    /** The headers of all known versions of this family. */
    public Stream<Header> knownKin() {
        return IntStream.rangeClosed(valkey ? OLDEST_VALKEY : 1, newestKnownVersion())
                .mapToObj(known -> new Header(valkey, known));
    }

    public byte[] bytes() {
        return String.format(Locale.ROOT, valkey ? "VALKEY%03d" : "REDIS%04d", version)
                .getBytes(US_ASCII);
    }

    /** A new dialect for one file, since some dialects remember what they have read. */
    public Dialect newDialect() {
        if (valkey) {
            return new ValkeyDialect();
        }
        // Dragonfly and KeyDB both write version 9, but their own ids do not collide.
        Dialect redis = new RedisDialect(version);
        return version <= VERSION_OF_THE_FORKS ? new DragonflyDialect(new KeyDbDialect(redis)) : redis;
    }
}
