package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.LegacyContainers;
import dev.thaw.packed.Listpack;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.RedisVersions;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.Deadline;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys into the bytes of a snapshot, up to its end mark. The version that they need is known only then, so the
 * bytes start with {@link Header#BASELINE}, and a {@link RdbChecksum} puts that right.
 */
public final class SnapshotEncoder {
    static final int VERSION_WITH_FUNCTIONS = RedisVersions.firstWith(Opcodes.FUNCTION_LIBRARY);
    private static final int NO_DATABASE = -1;
    private static final int MAX_INTERJECTED_BYTES = 4 << 20;

    private final RdbOutput main;
    private final Target target;
    private final RdbAuxData auxData;
    private final Caveats caveats;
    private int version = Header.BASELINE.version();
    private int db = NO_DATABASE;

    // A large value that is partly written, and the keys that could not wait for it.
    private @Nullable ValueLayout unfinished;
    private int nextPiece;
    private final List<Bytes> interjected = new ArrayList<>();
    private long interjectedBytes;
    private final RdbOutput aside;

    public SnapshotEncoder(Target target, RdbAuxData auxData, boolean compresses, Consumer<Bytes> receiver) {
        this.main = new RdbOutput(receiver, compresses);
        this.aside = new RdbOutput(this::putAside, compresses);
        this.target = target;
        this.auxData = auxData;
        this.caveats = new Caveats(target);
        main.writeRaw(Bytes.wrap(Header.BASELINE.bytes()));
        auxData.fields().forEach((name, value) -> ValueLayout.writeField(main, name, Bytes.of(value.toString())));
        writeModuleData(true);
        auxData.functionLibraries().forEach(this::writeLibrary);
    }

    public void writeCreationTime(Instant time) {
        ValueLayout.writeField(main, "ctime", Bytes.of(time.getEpochSecond()));
    }

    public void writeLibrary(Bytes source) {
        main.writeByte(Opcodes.FUNCTION_LIBRARY).writeString(source);
        version = Math.max(version, VERSION_WITH_FUNCTIONS);
    }

    public void writeScript(Bytes source) {
        ValueLayout.writeField(main, "lua", source);
    }

    public void writeModuleData(ModuleAux data) {
        main.writeByte(Opcodes.MODULE_AUX).writeRaw(data.payload());
    }

    /** Writes the LRU idle time and the LFU counter of the next key, if the target reads them. */
    public void writeUsage(int database, Duration idle, OptionalInt frequency) {
        if (!target.readsBaseline()) {
            return;
        }
        select(database);
        if (!idle.isZero()) {
            main.writeByte(Opcodes.IDLE_SECONDS).writeLength(idle.toSeconds());
        }
        frequency.ifPresent(count -> main.writeByte(Opcodes.FREQUENCY).writeByte(count));
    }

    /** Writes a list that is not all in memory, a node at a time. */
    public void writeList(int database, Bytes key, long deadline, long nodeCount, Consumer<Consumer<Listpack>> nodes) {
        select(database);
        writeDeadline(main, deadline)
                .writeByte(RdbType.LIST_QUICKLIST)
                .writeString(key)
                .writeLength(nodeCount);
        nodes.accept(node -> main.writeString(LegacyContainers.toZiplist(node)));
    }

    /** Whether values may be {@link #copy copied} as another snapshot has them. */
    public boolean takesCopies() {
        return target.equals(Target.THAW);
    }

    /** Writes a key whose value is encoded already, in a type of Redis's. */
    public void copy(int database, Bytes key, long deadline, int type, Consumer<ByteSource.Tap> value) {
        select(database);
        writeDeadline(main, deadline).writeByte(type).writeString(key);
        value.accept((bytes, from, length) -> main.writeRaw(Bytes.wrap(bytes, from, length)));
        version = Math.max(version, RedisVersions.firstWith(type));
    }

    /** Writes a collection that is not all in memory. */
    public void writePiecewise(int database, Bytes key, long deadline, PiecewiseLayout layout) {
        select(database);
        layout.value()
                .accept(writeDeadline(main, deadline).writeByte(layout.type()).writeString(key));
    }

    /** Starts on a key. If it is large, its value must stay as it is until {@link #isInsideValue()} turns false. */
    public void begin(int database, Bytes key, Value value, long deadline) {
        select(database);
        unfinished = writeHead(main, key, value, deadline);
        nextPiece = 0;
        advance();
    }

    public boolean isInsideValue() {
        return unfinished != null;
    }

    /** Writes a little more of the value that was begun. */
    public void advance() {
        if (unfinished != null && nextPiece + unfinished.step() < unfinished.pieces()) {
            nextPiece = unfinished.writeStep(main, nextPiece);
        } else {
            finishValue();
        }
    }

    public void finishValue() {
        if (unfinished != null) {
            unfinished.writeFrom(main, nextPiece);
            unfinished = null;
            aside.flush();
            db = interjected.isEmpty() ? db : NO_DATABASE;
            interjected.forEach(main::writeRaw);
            interjected.clear();
            interjectedBytes = 0;
        }
    }

    /**
     * Writes a whole key at once, even while a large value is partly written. Up to a few megabytes of such keys are
     * buffered until that value ends; past that, the value is finished first.
     */
    public void interject(int database, Bytes key, Value value, long deadline) {
        if (interjectedBytes + key.length() + value.memoryUsage() > MAX_INTERJECTED_BYTES) {
            finishValue();
        }
        if (unfinished == null) {
            begin(database, key, value, deadline);
            finishValue();
            return;
        }
        ValueLayout rest = writeHead(aside.writeByte(Opcodes.SELECT_DB).writeLength(database), key, value, deadline);
        if (rest != null) {
            rest.writeFrom(aside, 0);
        }
    }

    /** Writes the end mark, and returns the header that the snapshot turned out to need. */
    public Header end() {
        auxData.scripts().forEach(this::writeScript);
        writeModuleData(false);
        main.writeByte(Opcodes.END).flush();
        if (!target.readsBaseline()) {
            return Header.of(target.version());
        }
        // Dragonfly gives every file version 9, and its own types are recognised only under that version.
        return target.family() == Target.Family.DRAGONFLY ? Header.BASELINE : Header.of(version);
    }

    /** Sentences for the user on what another server would not load as it was written. */
    public List<String> caveats() {
        return caveats.sentences();
    }

    /** Whether a value has a place in the format that is written, so that it needs no aux field. */
    private boolean isNative(Value value) {
        if (value instanceof ModuleValue decoded) {
            return isNative(decoded.storedForm());
        }
        return !(value instanceof OpaqueValue opaque) || isNative(StoredForm.of(opaque));
    }

    private boolean isNative(StoredForm value) {
        return value.rdbType() == RdbType.MODULE_2
                || (value.rdbType() == RdbType.ARRAY
                        && target.takesRedisVersion(RedisVersions.firstWith(RdbType.ARRAY))
                        && value.rdbVersion() >= RedisVersions.firstWith(RdbType.ARRAY)
                        && !Header.of(value.rdbVersion()).valkey());
    }

    /** Writes the start of a key's record, and returns the layout of what is left to write, if anything is. */
    private @Nullable ValueLayout writeHead(RdbOutput out, Bytes key, Value value, long deadline) {
        if (target.family() == Target.Family.THAW && !isNative(value)) {
            caveats.hidden("values of type " + value.typeName());
            ValueLayout.writeField(
                    out,
                    ThawFields.FOREIGN_KEY,
                    field -> field.writeString(key).writeLong(deadline).writeString(DumpEncoder.of(value)));
            return null;
        }
        writeDeadline(out, deadline);
        if (value instanceof StringValue string) {
            out.writeByte(RdbType.STRING).writeString(key).writeString(string.bytes());
            return null;
        }
        caveats.note(value);
        ValueLayout layout = ValueLayout.of(value, target);
        version = Math.max(version, layout.version());
        layout.head().accept(out.writeByte(layout.type()).writeString(key));
        return layout;
    }

    private void putAside(Bytes chunk) {
        interjected.add(chunk);
        interjectedBytes += chunk.length();
    }

    private void writeModuleData(boolean beforeKeys) {
        auxData.moduleData().stream()
                .filter(data -> data.beforeKeys() == beforeKeys)
                .forEach(this::writeModuleData);
    }

    private void select(int database) {
        if (db != database) {
            main.writeByte(Opcodes.SELECT_DB).writeLength(database);
            db = database;
        }
    }

    private static RdbOutput writeDeadline(RdbOutput out, long deadline) {
        return deadline == Deadline.NONE
                ? out
                : out.writeByte(Opcodes.EXPIRE_MILLIS).writeLong(deadline);
    }
}
