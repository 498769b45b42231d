package dev.thaw.acl;

import java.util.Set;

/**
 * The commands and categories that Redis or Valkey has and Thaw lacks. A rule may name them, so that those servers' users
 * load unchanged. It then grants or denies nothing, since the command cannot be run.
 */
final class ForeignNames {
    private static final Set<String> CATEGORIES =
            Set.of("bloom", "cms", "cuckoo", "json", "search", "tdigest", "timeseries", "topk");
    private static final Set<String> COMMANDS = Set.of(
            "client|capa",
            "client|import-source",
            "clusterscan",
            "module|load",
            "module|loadex",
            "module|unload",
            "script|debug",
            "script|show",
            "trimslots");
    // These have subcommands, of which any may be named.
    private static final Set<String> PARENTS = Set.of("cluster", "commandlog", "hotkeys");
    private static final Set<String> MODULE_PREFIXES =
            Set.of("bf.", "cf.", "cms.", "ft.", "json.", "tdigest.", "topk.", "ts.");

    private ForeignNames() {}

    static boolean isCategory(String name) {
        return CATEGORIES.contains(name);
    }

    /** The name is in lower case, as {@code trimslots} or {@code cluster|nodes}. */
    static boolean isCommand(String name) {
        return COMMANDS.contains(name)
                || (name.matches("[a-z_.-]+(\\|[a-z-]+)?")
                        && (PARENTS.contains(name.split("\\|", -1)[0])
                                || MODULE_PREFIXES.stream().anyMatch(name::startsWith)));
    }
}
