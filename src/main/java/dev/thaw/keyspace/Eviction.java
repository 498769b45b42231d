package dev.thaw.keyspace;

import dev.thaw.config.EvictionPolicy;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The search for one key to evict: the worst of a few samples from each database. A key that lies in a file takes no memory, and stays. */
final class Eviction {
    private final EvictionPolicy policy;
    private final LruLfu lruLfu;
    private final long now;
    private @Nullable Database victimsDb;
    private int victim;
    private long worst;

    Eviction(EvictionPolicy policy, LruLfu lruLfu, long now) {
        this.policy = policy;
        this.lruLfu = lruLfu;
        this.now = now;
    }

    void sample(Database db, int count) {
        KeyTable table = db.table();
        RandomGenerator random = ThreadLocalRandom.current();
        if (policy == EvictionPolicy.NOEVICTION
                || (policy.isVolatile() ? table.deadlines().size() : table.sizeInMemory()) == 0) {
            return;
        }
        for (int i = 0; i < count; i++) {
            int handle = policy.isVolatile()
                    ? table.deadlines()
                            .handleAt(
                                    policy == EvictionPolicy.VOLATILE_TTL
                                            ? 0
                                            : random.nextInt(table.deadlines().size()))
                    : table.randomInMemory(random);
            long score = switch (policy) {
                case ALLKEYS_LRU, VOLATILE_LRU -> lruLfu.idleSeconds(table.access(handle), now);
                case ALLKEYS_LFU, VOLATILE_LFU -> -lruLfu.frequency(table.access(handle), now);
                case VOLATILE_TTL -> -table.deadlines().deadlineOf(handle);
                default -> random.nextInt();
            };
            if (victimsDb == null || score > worst) {
                victimsDb = db;
                victim = handle;
                worst = score;
            }
        }
    }

    /** Evicts the key that was chosen. Returns false if the policy allows no key to be evicted. */
    boolean evict() {
        if (victimsDb != null) {
            victimsDb.evict(victim);
        }
        return victimsDb != null;
    }
}
