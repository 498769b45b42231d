package dev.thaw.inplace;

import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.SnapshotException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where all the keys of a backup lie.
 *
 * @param expired how many keys were left out because they had expired
 */
public record SnapshotIndex(Map<Integer, KeyIndex> databases, long expired) {
    /** Settles a key that has come twice. */
    public interface Referee {
        /** Returns whether the later one wins. */
        boolean settle(int db, StoredKey later, boolean inOneSnapshot) throws SnapshotException;
    }

    /** Joins the finished scans of a backup's shards, in order. */
    public static SnapshotIndex of(List<ShardScan> shards, long seed, MemoryBudget budget, Referee referee)
            throws SnapshotException {
        Map<Integer, References> joined = new TreeMap<>();
        shards.forEach(shard -> shard.databases().forEach((db, keys) -> joined.merge(db, keys, References::append)));
        Map<Integer, KeyIndex> databases = new TreeMap<>();
        for (Map.Entry<Integer, References> db : joined.entrySet()) {
            databases.put(
                    db.getKey(),
                    new KeyIndex(
                            db.getValue(),
                            seed,
                            budget,
                            (later, one, other) -> referee.settle(
                                    db.getKey(),
                                    later,
                                    one.snapshot() == other.snapshot()
                                            && shards.stream()
                                                    .anyMatch(shard -> shard.owns(one) && shard.owns(other)))));
        }
        return new SnapshotIndex(
                databases, shards.stream().mapToLong(ShardScan::expired).sum());
    }
}
