package dev.thaw.rdb;

import static dev.thaw.packed.MalformedDataException.require;
import static dev.thaw.rdb.dialect.Opcodes.AUX_FIELD;
import static dev.thaw.rdb.dialect.Opcodes.FUNCTION_LIBRARY;
import static dev.thaw.rdb.dialect.Opcodes.MODULE_AUX;
import static dev.thaw.rdb.dialect.Opcodes.SELECT_DB;
import static dev.thaw.rdb.dialect.Opcodes.SIZE_HINT;
import static dev.thaw.rdb.dialect.Opcodes.SLOT_SIZE_HINT;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.RecordSink;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.dialect.ValueAmendments;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.Value;
import java.io.IOException;
import java.nio.file.Path;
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

    private static final Location NOWHERE = new Location(Path.of(""), Location.Unit.BYTES, 0);

    private final Dialect dialect;
    private final Metadata metadata;
    private final RecordSink sink;
    private final LongLists longLists;
    private int db;
    private @Nullable Bytes key;
    private @Nullable ValueAmendments previous;

    private final KeyPrefix prefix = new KeyPrefix();

    RecordReader(Dialect dialect, Metadata metadata, RecordSink sink, LongLists longLists, int db) {
        this.longLists = longLists;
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

    boolean isJustAfterKey() {
        return previous != null;
    }

    /** Reads one record, and returns the key if it was one. Aux fields that follow it may still add to its value. */
    @Nullable
    Entry read(RdbInput in, Location start) throws IOException {
        int id = in.readByte();
        metadata.noteRecord(id);
        if (id != AUX_FIELD) {
            previous = null;
        }
        if (prefix.read(id, in)) {
            return null;
        }
        switch (id) {
            case SELECT_DB -> db = readDatabaseNumber(in);
            case SIZE_HINT -> in.skipLengths(2);
            case SLOT_SIZE_HINT -> in.skipLengths(3);
            case AUX_FIELD -> {
                return readField(
                        in.readString(), in.readString(), start, in.source().budget());
            }
            case MODULE_AUX -> metadata.addModuleData(ModuleData.readAux(in));
            case FUNCTION_LIBRARY -> metadata.addFunctionLibrary(in.readString());
            default -> {
                Dialect.ValueDecoder decoder = dialect.decoderOf(id);
                if (decoder != null) {
                    return readKey(in, start, decoder);
                }
                if (!dialect.readOpcode(id, in, sink)) {
                    throw new MalformedDataException(
                            "version " + metadata.version() + " has no known record of type " + id);
                }
            }
        }
        return null;
    }

    /**
     * Passes over the next key, with the records that describe it and the aux fields after it. Returns false if something
     * else comes, and then {@link #read} goes on from where this has stopped.
     */
    boolean passKey(RdbInput in, ValuePasser passer) throws IOException {
        if (!prefix.isEmpty()) {
            return false; // The key's head is not in one piece, and so has no offset.
        }
        int id = in.source().peek();
        for (;
                KeyPrefix.isOpcode(id)
                        || (id == AUX_FIELD && !prefix.isEmpty() && ThawFields.isTrailingFieldNext(in.source()));
                id = in.source().peek()) {
            readNoKey(in);
        }
        if (id < 0 || (!passer.skips(id) && dialect.decoderOf(id) == null)) {
            return false;
        }
        metadata.noteRecord(in.readByte());
        Bytes name = in.readString();
        key = name;
        passer.pass(in, id, name, prefix);
        key = null;
        prefix.clear();
        readTrailingFields(in, passer);
        return true;
    }

    /** Reads the aux fields that may add to a value. */
    void readTrailingFields(RdbInput in, ValueAmendments value) throws IOException {
        previous = value;
        while (ThawFields.isTrailingFieldNext(in.source())) {
            readNoKey(in);
        }
        previous = null;
    }

    private void readNoKey(RdbInput in) throws IOException {
        require(read(in, NOWHERE) == null, "a key is hidden in an aux field of an unusual form");
    }

    /** A value with no key, as DUMP gives it: perhaps a record of key metadata, the value, and perhaps aux fields. */
    Value readLoneValue(RdbInput in) throws IOException {
        int id = in.readByte();
        Dialect.ValueDecoder decoder = dialect.decoderOf(id);
        while (decoder == null) {
            require(dialect.readOpcode(id, in, sink), "a value is of an unknown type");
            id = in.readByte();
            decoder = dialect.decoderOf(id);
        }
        ValueBuilder value = new ValueBuilder(metadata, longLists, in.source().budget());
        decoder.decode(in, value);
        while (in.source().peek() == AUX_FIELD) {
            in.readByte();
            ThawFields.apply(
                    in.readString(), in.readString(), value, in.source().budget());
        }
        return value.result();
    }

    private @Nullable Entry readField(Bytes name, Bytes content, Location start, MemoryBudget budget)
            throws IOException {
        ThawFields.dataHiddenIn(name).ifPresent(metadata::noteHiddenData);
        if (name.is(ThawFields.FOREIGN_KEY)) {
            RdbInput in = ThawFields.inputOf(content, budget);
            Bytes foreignKey = in.readString();
            Optional<Instant> expiry = Deadline.toInstant(in.readLong());
            Value value = DumpPayload.check(in.readString())
                    .orElseThrow(() -> new MalformedDataException("an aux field holds a corrupt value"))
                    .value(budget);
            previous = null;
            return new Entry(
                    db,
                    foreignKey,
                    value,
                    expiry,
                    Duration.ZERO,
                    OptionalInt.empty(),
                    start,
                    content.length(),
                    Optional.empty());
        }
        metadata.addField(name, content);
        dialect.noteField(name, content, previous, sink);
        if (previous != null) {
            ThawFields.apply(name, content, previous, budget);
        }
        return null;
    }

    private Entry readKey(RdbInput in, Location start, Dialect.ValueDecoder decoder) throws IOException {
        long from = in.source().offset() - 1;
        Bytes name = in.readString();
        key = name;
        ValueBuilder value = new ValueBuilder(metadata, longLists, in.source().budget());
        decoder.decode(in, value);
        Entry entry = new Entry(
                db,
                name,
                value.result(),
                prefix.expiresAt(),
                prefix.idle(),
                prefix.frequency(),
                start,
                in.source().offset() - from,
                value.spilled());
        key = null;
        previous = value;
        prefix.clear();
        return entry;
    }

    private static int readDatabaseNumber(RdbInput in) throws IOException {
        long number = in.readLength();
        require(number >= 0 && number < Integer.MAX_VALUE, "a database number is out of range");
        return (int) number;
    }
}
