package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Glob;
import dev.thaw.bytes.SlotRange;
import dev.thaw.tools.Filter;
import dev.thaw.tools.ToolException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** The options with which a tool chooses keys. */
final class FilterOptions {
    @Option(names = "--db", paramLabel = "N", split = ",", description = "Only these databases.")
    Set<Integer> databases = new HashSet<>();

    @Option(names = "--match", paramLabel = "GLOB", description = "Only keys that match this, or another --match.")
    List<String> matches = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "GLOB", description = "No keys that match this.")
    List<String> excludes = new ArrayList<>();

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            split = ",",
            description = "Only these types: string, list, set, hash, zset, stream, or a module's.")
    List<String> types = new ArrayList<>();

    @Option(
            names = "--slots",
            paramLabel = "A-B",
            split = ",",
            description = "Only keys in these hash slots of a cluster.")
    List<String> slots = new ArrayList<>();

    @Option(names = "--drop-expired", description = "No keys or members that have expired by now.")
    boolean dropsExpired;

    @Option(names = "--drop-opaque", description = "No values that Thaw cannot look into, such as modules'.")
    boolean dropsOpaque;

    Filter toFilter(Instant now) throws ToolException {
        Set<String> wanted =
                types.stream().map(type -> type.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        for (String type : wanted) {
            // The name of a module's type always has nine characters.
            if (!type.matches("string|list|set|hash|zset|stream|array|bitmap|gcra|pathhash|cron|[\\w-]{9}")) {
                throw ToolException.misuse("There is no type " + Bytes.of(type)
                        + "; name one as TYPE does, such as string, hash or zset.");
            }
        }
        List<SlotRange> ranges = new ArrayList<>();
        for (String range : slots) {
            ranges.add(SlotRange.parse(range)
                    .orElseThrow(() -> ToolException.misuse("--slots cannot be " + Bytes.of(range)
                            + "; give slots from 0 to 16383, the lower first, as in --slots 0-5460.")));
        }
        return new Filter(
                databases,
                globs(matches),
                globs(excludes),
                wanted,
                ranges,
                Optional.of(now).filter(unused -> dropsExpired),
                dropsOpaque);
    }

    private static List<Glob> globs(List<String> patterns) throws ToolException {
        if (patterns.stream().anyMatch(pattern -> pattern.contains("\uFFFD"))) {
            throw new ToolException("A pattern has characters that this locale cannot read; set LC_ALL=C.UTF-8.");
        }
        return patterns.stream().map(Bytes::of).map(Glob::of).toList();
    }
}
