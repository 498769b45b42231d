package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.RdbInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the ids of records mean to one family of servers. The same id can mean something else to the next. */
public interface Dialect {
    /** Reads the value that follows a key. */
    interface ValueDecoder {
        void decode(RdbInput in, ValueSink sink) throws IOException;
    }

    /** How to read values of this type, if the dialect has it. */
    @Nullable
    ValueDecoder decoderOf(int type);

    /** How to pass over values of this type without decoding them, if there is a way. */
    default @Nullable ValueSkipper skipperOf(int type) {
        return ValueSkipper.ofCommonType(type);
    }

    /** Reads the rest of a record that is not a key. Returns false, having read nothing, if there is no such opcode. */
    boolean readOpcode(int opcode, RdbInput in, RecordSink sink) throws IOException;

    /** Sees each aux field, with the value that it directly follows, if any. */
    default void noteField(Bytes name, Bytes content, @Nullable ValueAmendments previous, RecordSink sink) {}
}
