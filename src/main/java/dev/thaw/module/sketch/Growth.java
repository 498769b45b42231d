package dev.thaw.module.sketch;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.keyspace.Database;
import dev.thaw.memory.MemoryBudget;

/** Is asked before a filter or sketch is made or enlarged, and throws to refuse. A loaded one may exceed the limit. */
public interface Growth {
    long MAX_BYTES = 512L << 20;
    String TOO_LARGE = "a filter or sketch may take at most 512 MiB";

    void reserve(long presentBytes, long addedBytes);

    static Growth byCommand(Database db) {
        return (present, added) -> {
            check(added <= MAX_BYTES - present, "Insufficient memory: " + TOO_LARGE);
            db.memory().reserveWrite(added, 0);
        };
    }

    static Growth byFixture(MemoryBudget budget) {
        return (present, added) -> {
            require(added <= MAX_BYTES - present, TOO_LARGE);
            budget.reserve(added);
        };
    }
}
