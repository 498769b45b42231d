package dev.thaw.rdb;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.value.ModuleContents;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How a snapshot is read.
 *
 * @param budget asked by the reading thread as values are decoded. A refusal leaves the reader as the
 *     {@link dev.thaw.memory.NoRoomException} that it is, and the snapshot can then only be closed.
 * @param references takes the keys that lie at an offset of their own, which then are not decoded and give no entry
 * @param modules the types whose contents JSON Lines may state
 * @param clock from whose time a {@code ttl} in JSON Lines counts
 */
public record ReadOptions(
        boolean verifyChecksum,
        LongLists longLists,
        MemoryBudget budget,
        Optional<ReferenceSink.Factory> references,
        ModuleContents modules,
        Clock clock) {
    private static final long MAX_PEEKED_BYTES = 16 << 20;

    public ReadOptions(boolean verifyChecksum, LongLists longLists) {
        this(
                verifyChecksum,
                longLists,
                MemoryBudget.UNLIMITED,
                Optional.empty(),
                ModuleContents.NONE,
                Clock.systemUTC());
    }

    public static ReadOptions inMemory(boolean verifyChecksum) {
        return new ReadOptions(verifyChecksum, LongLists.KEEP_IN_MEMORY);
    }

    /** For one look at whether a snapshot holds anything. It throws {@link NoRoomException} rather than read a large value. */
    public static ReadOptions forPeek() {
        AtomicLong reserved = new AtomicLong();
        return new ReadOptions(true, LongLists.ONLY_COUNT).withBudget(bytes -> {
            if (reserved.addAndGet(bytes) > MAX_PEEKED_BYTES) {
                throw NoRoomException.forWork();
            }
        });
    }

    public ReadOptions withBudget(MemoryBudget budget) {
        return new ReadOptions(verifyChecksum, longLists, budget, references, modules, clock);
    }

    public ReadOptions withReferences(ReferenceSink.Factory factory) {
        return new ReadOptions(verifyChecksum, longLists, budget, Optional.of(factory), modules, clock);
    }

    public ReadOptions withModules(ModuleContents known) {
        return new ReadOptions(verifyChecksum, longLists, budget, references, known, clock);
    }

    public ReadOptions withClock(Clock now) {
        return new ReadOptions(verifyChecksum, longLists, budget, references, modules, now);
    }
}
