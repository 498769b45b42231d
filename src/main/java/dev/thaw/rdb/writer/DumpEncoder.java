package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.LittleEndian;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.encoding.Crc64;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.Value;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;

/** The payloads of DUMP and FUNCTION DUMP: records, then a version (u16) and a checksum. */
public final class DumpEncoder {

    private DumpEncoder() {}

    public static Bytes of(Value value) {
        return of(value, MemoryBudget.UNLIMITED);
    }

    public static Bytes of(Value value, MemoryBudget budget) {
        ValueLayout layout = ValueLayout.of(value, Target.THAW);
        return withFooter(layout.version(), budget, out -> layout.writeAll(out.writeByte(layout.type())));
    }

    /** Gives the bytes that a key would take in a snapshot. One instance serves any number of keys, on one thread. */
    public static ToLongBiFunction<Bytes, Value> newSizer() {
        long[] size = {0};
        RdbOutput out = new RdbOutput(chunk -> size[0] += chunk.length(), true);
        return (key, value) -> {
            size[0] = 0;
            ValueLayout layout = ValueLayout.of(value, Target.THAW);
            layout.writeAll(out.writeByte(layout.type()).writeString(key));
            out.flush();
            return size[0];
        };
    }

    public static Bytes ofLibraries(List<Bytes> sources, MemoryBudget budget) {
        return withFooter(
                SnapshotEncoder.VERSION_WITH_FUNCTIONS,
                budget,
                out -> sources.forEach(
                        source -> out.writeByte(Opcodes.FUNCTION_LIBRARY).writeString(source)));
    }

    private static Bytes withFooter(int version, MemoryBudget budget, Consumer<RdbOutput> records) {
        byte[] payload = RdbOutput.collect(
                        true,
                        budget,
                        records.andThen(out -> out.writeLittleEndian(2, version).writeLong(0)))
                .toSharedArray();
        int checksumAt = payload.length - Long.BYTES;
        LittleEndian.putLong(payload, checksumAt, Crc64.update(0, payload, 0, checksumAt));
        return Bytes.wrap(payload);
    }
}
