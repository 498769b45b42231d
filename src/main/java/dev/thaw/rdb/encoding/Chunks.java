package dev.thaw.rdb.encoding;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import java.util.ArrayList;
import java.util.List;

/** Bytes whose number is known only once all have come. They are then copied once, into an array of the right size. */
final class Chunks {
    private final MemoryBudget budget;
    private final List<Bytes> chunks = new ArrayList<>();
    private long size;

    Chunks(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Keeps the chunk itself, which is small enough to be asked for after it was made. */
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
