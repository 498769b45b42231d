package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import java.util.ArrayList;
import java.util.List;

/** Collects bytes whose total size is known only at the end. They are then copied once, into an array of the right size. */
final class Chunks {
    private final MemoryBudget budget;
    private final List<Bytes> chunks = new ArrayList<>();
    private long size;

    Chunks(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Keeps the chunk without copying it. A chunk is small, so the budget may be asked after it was allocated. */
    void add(Bytes chunk) {
        size += chunk.length();
        if (size > RdbInput.MAX_STRING_SIZE) {
            throw NoRoomException.forWork();
        }
        budget.reserve(chunk.length());
        chunks.add(chunk);
    }

    byte[] join() {
        if (chunks.size() == 1) {
            return chunks.get(0).toSharedArray();
        }
        budget.reserve(size);
        byte[] all = new byte[(int) size];
        int at = 0;
        for (Bytes chunk : chunks) {
            chunk.copyTo(all, at);
            at += chunk.length();
        }
        return all;
    }
}
