package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.Deadline;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys into the bytes of a snapshot, up to its end mark. The version that they need is known only then, so the
 * bytes start with {@link Header#BASELINE}, and a {@link Seal} puts that right.
 */
public final class SnapshotEncoder {
    private static final int VERSION_WITH_FUNCTIONS = 10;
    private static final int NO_DATABASE = -1;

    private final RdbOutput main;
    private final Extras extras;
    private int version = Header.BASELINE.version();
    private int db = NO_DATABASE;

    // A large value that is partly written, and the keys that could not wait for it.
    private @Nullable ValueLayout unfinished;
    private int nextPiece;
    private final List<Bytes> interjected = new ArrayList<>();
    private final RdbOutput aside;

    public SnapshotEncoder(Extras extras, boolean compresses, Consumer<Bytes> receiver) {
        this.main = new RdbOutput(receiver, compresses);
        this.aside = new RdbOutput(interjected::add, compresses);
        this.extras = extras;
        main.writeRaw(Bytes.wrap(Header.BASELINE.bytes()));
        extras.fields().forEach((name, value) -> ValueLayout.writeField(main, name, Bytes.of(value.toString())));
        writeModuleData(true);
        for (Bytes library : extras.functionLibraries()) {
            main.writeByte(Opcodes.FUNCTION_LIBRARY).writeString(library);
            version = VERSION_WITH_FUNCTIONS;
        }
    }

    /** Starts on a key. If it is large, its value must stay as it is until {@link #isInsideValue()} turns false. */
    public void begin(int database, Bytes key, Value value, long deadline) {
        if (db != database) {
            main.writeByte(Opcodes.SELECT_DB).writeLength(database);
            db = database;
        }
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
        }
    }

    /** Takes the whole of a key at once, even in the middle of another. */
    public void interject(int database, Bytes key, Value value, long deadline) {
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
        extras.scripts().forEach(script -> ValueLayout.writeField(main, "lua", script));
        writeModuleData(false);
        main.writeByte(Opcodes.END).flush();
        return Header.of(version);
    }

    /** Returns the layout of what is left to write, if anything is. */
    private @Nullable ValueLayout writeHead(RdbOutput out, Bytes key, Value value, long deadline) {
        if (value instanceof OpaqueValue opaque && opaque.rdbType() != ValueLayout.MODULE) {
            ValueLayout.writeField(
                    out,
                    ThawFields.FOREIGN_KEY,
                    field -> field.writeString(key).writeLong(deadline).writeString(DumpEncoder.of(value)));
            return null;
        }
        if (deadline != Deadline.NONE) {
            out.writeByte(Opcodes.EXPIRE_MILLIS).writeLong(deadline);
        }
        if (value instanceof StringValue string) {
            out.writeByte(ValueLayout.STRING).writeString(key).writeString(string.bytes());
            return null;
        }
        ValueLayout layout = ValueLayout.of(value);
        version = Math.max(version, layout.version());
        layout.head().accept(out.writeByte(layout.type()).writeString(key));
        return layout;
    }

    private void writeModuleData(boolean beforeKeys) {
        extras.moduleData().stream()
                .filter(data -> data.beforeKeys() == beforeKeys)
                .forEach(data -> main.writeByte(Opcodes.MODULE_AUX).writeRaw(data.payload()));
    }
}
