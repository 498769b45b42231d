package dev.thaw.config;

import java.util.List;

/** Settings of Redis that Thaw takes so that configurations and tools keep working. None has any effect. */
final class InertDirectives {
    private static final Syntax<Long> COUNT = Syntax.number(0, Long.MAX_VALUE);
    private static final Syntax<Long> SIZE = Syntax.memory(0, Long.MAX_VALUE);

    static final Setting<Boolean> DAEMONIZE =
            new Setting<>("daemonize", Syntax.YES_NO, "no", Setting.Change.AT_START, "No effect.");

    /** These tune Redis's internals, so any value is as good as another. */
    static final List<Setting<?>> TUNING = List.of(
            inert("hash-max-listpack-entries", COUNT, "512"),
            inert("hash-max-listpack-value", SIZE, "64"),
            inert("list-max-listpack-size", Syntax.integer(Integer.MIN_VALUE, Integer.MAX_VALUE), "-2"),
            inert("list-compress-depth", COUNT, "0"),
            inert("set-max-intset-entries", COUNT, "512"),
            inert("set-max-listpack-entries", COUNT, "128"),
            inert("set-max-listpack-value", COUNT, "64"),
            inert("zset-max-listpack-entries", COUNT, "128"),
            inert("zset-max-listpack-value", SIZE, "64"),
            DAEMONIZE,
            inert("hz", COUNT, "10"),
            inert("dynamic-hz", Syntax.YES_NO, "yes"),
            inert("activerehashing", Syntax.YES_NO, "yes"),
            inert("activedefrag", Syntax.YES_NO, "no"),
            inert("active-expire-effort", Syntax.integer(1, 10), "1"),
            inert("jemalloc-bg-thread", Syntax.YES_NO, "yes"),
            inert("io-threads-do-reads", Syntax.YES_NO, "no"),
            inert("lazyfree-lazy-eviction", Syntax.YES_NO, "no"),
            inert("lazyfree-lazy-expire", Syntax.YES_NO, "no"),
            inert("lazyfree-lazy-server-del", Syntax.YES_NO, "no"),
            inert("lazyfree-lazy-user-del", Syntax.YES_NO, "no"),
            inert("lazyfree-lazy-user-flush", Syntax.YES_NO, "no"),
            inert("aof-use-rdb-preamble", Syntax.YES_NO, "yes"),
            inert("aof-rewrite-incremental-fsync", Syntax.YES_NO, "yes"),
            inert("rdb-save-incremental-fsync", Syntax.YES_NO, "yes"),
            inert("no-appendfsync-on-rewrite", Syntax.YES_NO, "no"),
            inert("repl-diskless-sync", Syntax.YES_NO, "no"),
            inert("repl-diskless-sync-delay", COUNT, "0"),
            inert("repl-diskless-sync-max-replicas", COUNT, "0"),
            inert("repl-diskless-load", Syntax.oneOf(List.of("disabled", "on-empty-db", "swapdb")), "swapdb"),
            inert("sanitize-dump-payload", Syntax.oneOf(List.of("no", "yes", "clients")), "yes"));

    /** Ignoring another value of these would mislead, so each takes only the one that describes Thaw. */
    static final List<Setting<?>> FIXED = List.of(fixed("aof-load-truncated", "yes"));

    private InertDirectives() {}

    private static Setting<String> fixed(String name, String value) {
        return inert(name, Syntax.oneOf(List.of(value)), value);
    }

    private static <T> Setting<T> inert(String name, Syntax<T> syntax, String defaultText) {
        return new Setting<>(name, syntax, defaultText, Setting.Change.ANY_TIME, "No effect.");
    }
}
