package dev.thaw.value;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.util.Optional;

/** Translates between opaque values and their contents as JSON text, for the types that Thaw can decode. */
public interface ModuleContents {
    ModuleContents NONE = new ModuleContents() {};

    /** Empty if the value cannot be decoded. */
    default Optional<Bytes> contentOf(OpaqueValue value, MemoryBudget budget) {
        return Optional.empty();
    }

    /** Empty if there is no such type. Throws {@link MalformedDataException} if the content does not suit the type. */
    default Optional<OpaqueValue> valueOf(String typeName, Bytes content, MemoryBudget budget) {
        return Optional.empty();
    }
}
