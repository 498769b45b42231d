package dev.thaw.command;

/** What the dispatcher and clients need to know of a command, in the order that COMMAND lists. */
public enum Flag {
    WRITE,
    READONLY,
    DENYOOM,
    ADMIN,
    PUBSUB,
    NOSCRIPT,
    BLOCKING,
    LOADING,
    STALE,
    SKIP_MONITOR,
    SKIP_SLOWLOG,
    FAST,
    NO_AUTH,
    NO_MANDATORY_KEYS,
    NO_ASYNC_LOADING,
    NO_MULTI,
    MOVABLEKEYS,
    ALLOW_BUSY,
    /** Is refused unless enable-debug-command allows it. */
    PROTECTED,
    /** Is no write, but may propagate something to the AOF or replicas. */
    MAY_REPLICATE,
    /** Runs at once, even while a transaction is being queued. */
    UNQUEUED,
    /** May be sent by a RESP2 client that has subscriptions. */
    WHILE_SUBSCRIBED,
    /** Runs the queued commands, and so is admitted, paused and handed over as they would be. */
    RUNS_TRANSACTION,
    /** Is refused while writes cannot be saved, so that a health check notices. */
    HEALTH_CHECK,
    /** Is no write, but has a place in a primary's replication stream. */
    REPLICATION_LINK,
    /** Decides the database of the commands after it, so a replay cannot go on if it fails. */
    SELECTS_DATABASE,
    /** Its first key is only a placeholder in a request that names others. */
    PLACEHOLDER_KEY;

    /** Whether COMMAND shows it. */
    public boolean isListed() {
        return compareTo(ALLOW_BUSY) <= 0;
    }
}
