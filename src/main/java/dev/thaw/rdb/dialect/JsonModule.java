package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StoredForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Consumer;

/** The one kind of opaque value whose content is known: JSON text, as RedisJSON and Dragonfly each store it. */
public final class JsonModule {
    public static final String TYPE_NAME = "ReJSON-RL";

    private static final long ID_OF_VERSION_3 = 0x45E25238DF912C03L;
    private static final int STRING_TAG = 5;

    private JsonModule() {}

    public static Optional<Bytes> textOf(OpaqueValue value) {
        if (!value.typeName().equals(TYPE_NAME)) {
            return Optional.empty();
        }
        try {
            RdbInput in = RdbInput.of(value.payload(), value.rdbVersion());
            if (value.rdbType() != RdbType.MODULE_2) {
                return Optional.of(in.readString());
            }
            boolean known = in.readLength() == ID_OF_VERSION_3 && in.readLength() == STRING_TAG;
            Bytes text = known ? in.readString() : null;
            return known && in.readLength() == 0 ? Optional.ofNullable(text) : Optional.empty();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** A JSON document as RedisJSON stores it. */
    public static OpaqueValue valueOf(Bytes text) {
        return formOf(out -> out.writeString(text)).collect();
    }

    /** As {@link #valueOf}, given what writes the text as an RDB string. */
    public static StoredForm formOf(Consumer<RdbOutput> text) {
        return of(RdbType.MODULE_2, out -> {
            text.accept(out.writeLength(ID_OF_VERSION_3).writeLength(STRING_TAG));
            out.writeLength(0);
        });
    }

    public static OpaqueValue dragonflyValueOf(Bytes text) {
        return of(RdbType.DRAGONFLY_JSON, out -> out.writeString(text)).collect();
    }

    private static StoredForm of(int type, Consumer<RdbOutput> payload) {
        return new StoredForm(TYPE_NAME, Header.BASELINE.version(), type, RdbOutput.payloadOf(false, payload));
    }
}
