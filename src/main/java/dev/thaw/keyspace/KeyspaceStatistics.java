package dev.thaw.keyspace;

/** What INFO says about the use of keys. */
public final class KeyspaceStatistics {
    private long hits;
    private long misses;
    private long expiredKeys;
    private long evictedKeys;
    private long expiredMembers;
    private long movedKeys;

    public long hits() {
        return hits;
    }

    public long misses() {
        return misses;
    }

    public long expiredKeys() {
        return expiredKeys;
    }

    public long expiredMembers() {
        return expiredMembers;
    }

    public long evictedKeys() {
        return evictedKeys;
    }

    /** The keys that defragmentation has moved. */
    public long movedKeys() {
        return movedKeys;
    }

    public void reset() {
        hits = 0;
        misses = 0;
        expiredKeys = 0;
        evictedKeys = 0;
        expiredMembers = 0;
        movedKeys = 0;
    }

    void countLookup(boolean found) {
        if (found) {
            hits++;
        } else {
            misses++;
        }
    }

    void countExpiredKey() {
        expiredKeys++;
    }

    void countExpiredMembers(int count) {
        expiredMembers += count;
    }

    void countEvictedKey() {
        evictedKeys++;
    }

    void countMovedKeys(int count) {
        movedKeys += count;
    }
}
