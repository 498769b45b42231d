package dev.thaw.family;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.ModuleType;
import dev.thaw.module.array.ArrayType;
import dev.thaw.module.bloom.BloomType;
import dev.thaw.module.countmin.CountMinType;
import dev.thaw.module.cuckoo.CuckooType;
import dev.thaw.module.json.JsonType;
import dev.thaw.module.tdigest.DigestType;
import dev.thaw.module.timeseries.TimeSeriesType;
import dev.thaw.module.topk.TopKType;
import dev.thaw.module.vectorset.VectorSetType;
import dev.thaw.value.ModuleContents;
import dev.thaw.value.OpaqueValue;
import java.util.List;
import java.util.Optional;

/** The types of Redis 8's modules that Thaw can decode. */
public final class Modules {
    public static final List<ModuleType<?>> TYPES = List.of(
            JsonType.INSTANCE,
            BloomType.INSTANCE,
            CuckooType.INSTANCE,
            CountMinType.INSTANCE,
            TopKType.INSTANCE,
            DigestType.INSTANCE,
            TimeSeriesType.INSTANCE,
            ArrayType.INSTANCE,
            VectorSetType.INSTANCE);

    public static final ModuleContents CONTENTS = new ModuleContents() {
        @Override
        public Optional<Bytes> contentOf(OpaqueValue value, MemoryBudget budget) {
            return named(value.typeName()).flatMap(type -> type.contentOf(value, budget));
        }

        @Override
        public Optional<OpaqueValue> valueOf(String typeName, Bytes content, MemoryBudget budget) {
            return named(typeName).map(type -> type.valueOf(content, budget));
        }
    };

    private Modules() {}

    /** Finds a type by the name that TYPE gives, or by its alias. */
    public static Optional<ModuleType<?>> named(String typeName) {
        return TYPES.stream().filter(type -> type.isNamed(typeName)).findAny();
    }

    /** Text that is the same for values of equal contents. Empty if the value cannot be decoded. */
    public static Optional<Bytes> canonicalContentOf(OpaqueValue value) {
        return named(value.typeName()).flatMap(type -> type.canonicalContentOf(value));
    }
}
