package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.Value;
import java.util.List;
import java.util.function.Consumer;

/** The payloads of DUMP and FUNCTION DUMP: records, then a version (u16) and a checksum. */
public final class DumpEncoder {

    private DumpEncoder() {}

    public static Bytes of(Value value) {
        ValueLayout layout = ValueLayout.of(value, Target.THAW);
        return sealed(layout.version(), out -> layout.writeAll(out.writeByte(layout.type())));
    }

    public static Bytes ofLibraries(List<Bytes> sources) {
        return sealed(
                SnapshotEncoder.VERSION_WITH_FUNCTIONS,
                out -> sources.forEach(
                        source -> out.writeByte(Opcodes.FUNCTION_LIBRARY).writeString(source)));
    }

    private static Bytes sealed(int version, Consumer<RdbOutput> records) {
        Bytes body = RdbOutput.collect(true, records.andThen(out -> out.writeLittleEndian(2, version)));
        return body.concat(RdbOutput.collect(
                false, out -> out.writeLong(Crc64.update(0, body.toSharedArray(), 0, body.length()))));
    }
}
