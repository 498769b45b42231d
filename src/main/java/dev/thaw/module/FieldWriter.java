package dev.thaw.module;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.StoredForm;
import java.util.function.Consumer;

/** The writing side of {@link FieldReader}. */
public final class FieldWriter {
    private final RdbOutput out;

    private FieldWriter(RdbOutput out) {
        this.out = out;
    }

    public static StoredForm write(String typeName, int version, Consumer<FieldWriter> fields) {
        StoredForm.Payload payload = RdbOutput.payloadOf(true, out -> {
            out.writeLength(ModuleData.idOf(typeName, version));
            fields.accept(new FieldWriter(out));
            out.writeLength(FieldTag.END);
        });
        return new StoredForm(typeName, Header.BASELINE.version(), RdbType.MODULE_2, payload);
    }

    public FieldWriter number(long number) {
        out.writeLength(FieldTag.UNSIGNED).writeLength(number);
        return this;
    }

    public FieldWriter decimal(double number) {
        out.writeLength(FieldTag.DOUBLE).writeLong(Double.doubleToRawLongBits(number));
        return this;
    }

    public FieldWriter string(Bytes string) {
        out.writeLength(FieldTag.STRING).writeString(string);
        return this;
    }
}
