package dev.thaw.rdb;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.value.ModuleContents;
import java.time.Clock;
import java.util.Optional;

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
