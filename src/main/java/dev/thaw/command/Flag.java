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
    /** Is no write, but may pass something on to the log. */
    MAY_REPLICATE,
    /** Runs at once, even while a transaction is being queued. */
    UNQUEUED,
    /** May be sent by a RESP2 client that has subscriptions. */
    WHILE_SUBSCRIBED;

    /** Whether COMMAND shows it. */
    public boolean isListed() {
        return compareTo(ALLOW_BUSY) <= 0;
    }
}
