package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.RecordSink;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Reads records one by one. A record starts with a byte that is either an opcode or the type of a key's value, and has
 * no length, so one that is unknown cannot be skipped.
 */
final class RecordReader {
    static final int AUX_FIELD = 250;

    private static final int SELECT_DB = 254;
    private static final int EXPIRE_SECONDS = 253;
    private static final int EXPIRE_MILLIS = 252;
    private static final int SIZE_HINT = 251;
    private static final int FREQUENCY = 249;
    private static final int IDLE_SECONDS = 248;
    private static final int MODULE_AUX = 247;
    private static final int FUNCTION_LIBRARY = 245;
    private static final int SLOT_SIZE_HINT = 244;

    private final Dialect dialect;
    private final Metadata metadata;
    private final RecordSink sink;
    private int db;
    private @Nullable Bytes key;
    private @Nullable ValueBuilder previous;

    // These describe the next key. They outlast any other record in between, and are cleared after each key.
    private Optional<Instant> expiresAt = Optional.empty();
    private Duration idle = Duration.ZERO;
    private OptionalInt frequency = OptionalInt.empty();

    RecordReader(Dialect dialect, Metadata metadata, RecordSink sink, int db) {
        this.dialect = dialect;
        this.metadata = metadata;
        this.sink = sink;
        this.db = db;
    }

    int db() {
        return db;
    }

    /** The key whose value is being read. */
    @Nullable
    Bytes key() {
        return key;
    }

    /** Returns the key, if the record was one. Aux fields that follow it may still add to its value. */
    @Nullable
    Entry read(RdbInput in, Location start) throws IOException {
        int id = in.readByte();
        if (id != AUX_FIELD) {
            previous = null;
        }
        switch (id) {
            case SELECT_DB -> db = readDatabaseNumber(in);
            case EXPIRE_SECONDS -> expiresAt = Optional.of(Instant.ofEpochSecond(in.readUnsignedInt()));
            case EXPIRE_MILLIS -> expiresAt = expiryOf(in.readLong());
            case SIZE_HINT -> in.skipLengths(2);
            case SLOT_SIZE_HINT -> in.skipLengths(3);
            case AUX_FIELD -> addField(in.readString(), in.readString());
            case FREQUENCY -> frequency = OptionalInt.of(in.readByte());
            case IDLE_SECONDS -> idle = Duration.ofSeconds(Math.max(0, in.readLength()));
            case MODULE_AUX -> metadata.addModuleData(ModuleData.readAux(in));
            case FUNCTION_LIBRARY -> metadata.addFunctionLibrary(in.readString());
            default -> {
                Dialect.ValueDecoder decoder = dialect.decoderOf(id);
                if (decoder != null) {
                    return readKey(in, start, decoder);
                }
                if (!dialect.readOpcode(id, in, sink)) {
                    throw new MalformedDataException("version " + in.version() + " has no known record of type " + id);
                }
            }
        }
        return null;
    }

    private void addField(Bytes name, Bytes content) {
        metadata.addField(name, content);
        dialect.noteField(name, content, previous, sink);
    }

    private Entry readKey(RdbInput in, Location start, Dialect.ValueDecoder decoder) throws IOException {
        Bytes name = in.readString();
        key = name;
        ValueBuilder value = new ValueBuilder(metadata);
        decoder.decode(in, value);
        Entry entry = new Entry(db, name, value.result(), expiresAt, idle, frequency, start);
        key = null;
        previous = value;
        expiresAt = Optional.empty();
        idle = Duration.ZERO;
        frequency = OptionalInt.empty();
        return entry;
    }

    private static int readDatabaseNumber(RdbInput in) throws IOException {
        long number = in.readLength();
        require(number >= 0 && number < Integer.MAX_VALUE, "a database number is out of range");
        return (int) number;
    }

    private static Optional<Instant> expiryOf(long millis) {
        return millis == Deadline.NONE ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }
}
