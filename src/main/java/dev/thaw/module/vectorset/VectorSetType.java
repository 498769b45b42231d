package dev.thaw.module.vectorset;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.command.Family;
import dev.thaw.jsonl.Json;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.module.ModuleType;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;
import java.util.List;

/** Redis 8's vector set, which Thaw reads but does not change. */
public final class VectorSetType extends ModuleType<VectorSet> {
    public static final VectorSetType INSTANCE = new VectorSetType();

    private VectorSetType() {
        super(VectorSet.TYPE_NAME, VectorSet.TYPE_NAME, VectorSet.class);
    }

    @Override
    public List<Family> families() {
        return List.of(VectorCommands.FAMILY);
    }

    @Override
    protected VectorSet decode(OpaqueValue stored, MemoryBudget budget) throws IOException {
        return VectorSetEncoding.read(stored, budget);
    }

    @Override
    protected void describe(VectorSet set, JsonGenerator out) throws IOException {
        VectorSetJson.write(set, out);
    }

    @Override
    protected VectorSet parse(Json content, MemoryBudget budget) {
        return VectorSetJson.read(content, budget);
    }
}
