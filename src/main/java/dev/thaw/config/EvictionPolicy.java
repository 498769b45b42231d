package dev.thaw.config;

/** Which keys go when the data outgrows maxmemory. */
public enum EvictionPolicy {
    VOLATILE_LRU,
    VOLATILE_LFU,
    VOLATILE_RANDOM,
    VOLATILE_TTL,
    ALLKEYS_LRU,
    ALLKEYS_LFU,
    ALLKEYS_RANDOM,
    NOEVICTION;

    /** Whether only keys with an expiry may go. */
    public boolean isVolatile() {
        return name().startsWith("VOLATILE");
    }

    public boolean countsFrequency() {
        return this == VOLATILE_LFU || this == ALLKEYS_LFU;
    }
}
