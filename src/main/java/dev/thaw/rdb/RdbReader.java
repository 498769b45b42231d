package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static java.util.Objects.requireNonNull;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Reads one RDB stream: a header, a flat run of records, an end mark and a checksum. A record starts with a byte that
 * is either an opcode or the type of a key's value, and has no length, so one that is unknown cannot be skipped.
 */
final class RdbReader {
    private static final int END = 255;
    private static final int SELECT_DB = 254;
    private static final int EXPIRE_SECONDS = 253;
    private static final int EXPIRE_MILLIS = 252;
    private static final int SIZE_HINT = 251;
    private static final int AUX_FIELD = 250;
    private static final int FREQUENCY = 249;
    private static final int IDLE_SECONDS = 248;
    private static final int FUNCTION_LIBRARY = 245;
    private static final int SLOT_SIZE_HINT = 244;

    private static final int HEADER_SIZE = 9;
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;
    private static final int NEWEST_VERSION = 12;

    private final Path file;
    private final RdbInput in;
    private final Dialect dialect = new RedisDialect();
    private final Metadata metadata;
    private final boolean verifyChecksum;

    private boolean ended;
    private int db;
    private @Nullable Bytes key;

    // These describe the next key. They outlast any other record in between, and are cleared after each key.
    private Optional<Instant> expiresAt = Optional.empty();
    private Duration idle = Duration.ZERO;
    private OptionalInt frequency = OptionalInt.empty();

    RdbReader(Path file, ByteSource source, Metadata metadata, boolean verifyChecksum)
            throws IOException, SnapshotException {
        String header = Bytes.wrap(source.readBytes((int) Math.min(HEADER_SIZE, source.remaining())))
                .latin1();
        int version = header.matches("REDIS\\d{4}") ? Integer.parseInt(header.substring(5)) : 0;
        if (version == 0 || version > NEWEST_VERSION) {
            throw new SnapshotException(file + " is not a Redis snapshot of version 1 to " + NEWEST_VERSION + ".");
        }
        metadata.setVersion(version);
        this.file = file;
        this.in = new RdbInput(source, version);
        this.metadata = metadata;
        this.verifyChecksum = verifyChecksum;
    }

    /** The next key, or empty once the end has been reached and checked. */
    Optional<Entry> next() throws IOException, SnapshotException {
        try {
            while (!ended) {
                Entry entry = readRecord();
                if (entry != null) {
                    return Optional.of(entry);
                }
            }
            return Optional.empty();
        } catch (MalformedDataException damage) {
            throw SnapshotException.damaged(here(), key, requireNonNull(damage.getMessage()));
        }
    }

    private @Nullable Entry readRecord() throws IOException {
        Location start = here();
        int id = in.readByte();
        switch (id) {
            case END -> readTrailer();
            case SELECT_DB -> db = readDatabaseNumber();
            case EXPIRE_SECONDS -> expiresAt = Optional.of(Instant.ofEpochSecond(in.readUnsignedInt()));
            case EXPIRE_MILLIS -> expiresAt = expiryOf(in.readLong());
            case SIZE_HINT -> in.skipLengths(2);
            case SLOT_SIZE_HINT -> in.skipLengths(3);
            case AUX_FIELD -> metadata.addField(in.readString(), in.readString());
            case FREQUENCY -> frequency = OptionalInt.of(in.readByte());
            case IDLE_SECONDS -> idle = Duration.ofSeconds(Math.max(0, in.readLength()));
            case FUNCTION_LIBRARY -> metadata.addFunctionLibrary(in.readString());
            default -> {
                Dialect.ValueDecoder decoder = dialect.decoderOf(id);
                if (decoder != null) {
                    return readKey(start, decoder);
                }
                if (!dialect.readOpcode(id, in)) {
                    throw new MalformedDataException("version " + in.version() + " has no record of type " + id);
                }
            }
        }
        return null;
    }

    private @Nullable Entry readKey(Location start, Dialect.ValueDecoder decoder) throws IOException {
        Bytes name = in.readString();
        key = name;
        ValueBuilder value = new ValueBuilder();
        decoder.decode(in, value);
        Entry entry = new Entry(db, name, value.result(), expiresAt, idle, frequency, start);
        key = null;
        expiresAt = Optional.empty();
        idle = Duration.ZERO;
        frequency = OptionalInt.empty();
        if (entry.value().isExhausted()) {
            metadata.countEmptyKey();
            return null;
        }
        return entry;
    }

    private int readDatabaseNumber() throws IOException {
        long number = in.readLength();
        require(number >= 0 && number < Integer.MAX_VALUE, "a database number is out of range");
        return (int) number;
    }

    private static Optional<Instant> expiryOf(long millis) {
        return millis == Deadline.NONE ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }

    private void readTrailer() throws IOException {
        if (in.version() >= FIRST_VERSION_WITH_CHECKSUM) {
            long computed = in.source().checksum();
            long stored = in.readLong();
            if (verifyChecksum && stored != 0 && stored != computed) {
                throw new MalformedDataException(
                        "its checksum is %016x but its contents give %016x; to load it anyway, pass --rdbchecksum no"
                                .formatted(stored, computed));
            }
        }
        ended = true;
    }

    private Location here() {
        return new Location(file, in.source().offset());
    }
}
