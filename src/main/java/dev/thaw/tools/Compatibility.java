package dev.thaw.tools;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.writer.Target;
import dev.thaw.snapshot.Snapshot;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** Whether another server can load a snapshot as it stands, by the versions and records that each is known to read. */
final class Compatibility {
    // The Redis format that brought each record after version 9. Up to 15 and from 247 on, all are older.
    private static final Map<Integer, Set<Integer>> BROUGHT_BY = Map.of(
            10,
            Set.of(16, 17, 18, 19, 245),
            11,
            Set.of(20, 21),
            12,
            Set.of(22, 23, 24, 25, 244),
            13,
            Set.of(26, 243),
            14,
            Set.of(27, 28),
            15,
            Set.of(29, 30, 31, 32, 242),
            16,
            Set.of(33),
            17,
            Set.of(34, 35, 36, 241));
    private static final Set<Integer> UNKNOWN_TO_DRAGONFLY = Set.of(1, 9, 10, 22, 23, 24, 25, 245, 253);
    private static final int EARLY_FUNCTIONS = 246;
    private static final int KEYDB_CRON_JOB = 64;

    private final Metadata metadata;
    private final boolean isSharded;

    Compatibility(Snapshot snapshot) {
        this.metadata = snapshot.metadata();
        this.isSharded = snapshot.files().size() > 1;
    }

    Optional<String> whyUnreadableBy(Target server) {
        boolean isDragonfly = server.family() == Target.Family.DRAGONFLY;
        Header header = metadata.header().orElse(null);
        if (header == null) {
            return Optional.of("it is JSON Lines");
        }
        if (isSharded && !isDragonfly) {
            return Optional.of("it is a set of Dragonfly's own files");
        }
        if (!readsHeader(server, header)) {
            return Optional.of("it is of " + (header.valkey() ? "Valkey's " : "") + metadata.format());
        }
        OptionalInt unknown = metadata.recordIds()
                .filter(id -> !header.valkey() && !readsRecord(server, header, id))
                .findFirst();
        if (unknown.isPresent()) {
            return Optional.of("it has records of type " + unknown.getAsInt());
        }
        Set<String> modules = new TreeSet<>(
                metadata.recordIds().anyMatch(id -> id == ModuleData.VALUE_TYPE)
                        ? metadata.opaqueValues().keySet()
                        : Set.of());
        metadata.moduleData().forEach(data -> modules.add(data.module()));
        modules.removeIf(name -> isDragonfly && name.equals(JsonModule.TYPE_NAME));
        if (!modules.isEmpty()) {
            return Optional.of("it needs the modules of " + String.join(", ", modules));
        }
        return metadata.isWrapped() ? Optional.of("it must be unpacked first") : Optional.empty();
    }

    private static boolean readsHeader(Target server, Header header) {
        return switch (server.family()) {
            case DRAGONFLY -> header.version() >= 5 && header.version() <= 12;
            case VALKEY -> header.version() <= (header.valkey() ? server.version() : 11);
            default -> header.version() <= server.version();
        };
    }

    private static boolean readsRecord(Target server, Header header, int id) {
        boolean isDragonfly = server.family() == Target.Family.DRAGONFLY;
        if (header.version() <= Header.BASELINE.version()
                && (id == 20 || (id >= 30 && id <= 37) || (id >= 200 && id <= 224))) {
            return isDragonfly;
        }
        if (isDragonfly && UNKNOWN_TO_DRAGONFLY.contains(id)) {
            return false;
        }
        int version = isDragonfly ? 12 : server.family() == Target.Family.VALKEY ? 11 : server.version();
        return id <= 15
                || id >= Opcodes.MODULE_AUX
                || (id == KEYDB_CRON_JOB && server.family() == Target.Family.KEYDB)
                || (id == EARLY_FUNCTIONS && version == 10)
                || BROUGHT_BY.entrySet().stream()
                        .anyMatch(format ->
                                format.getKey() <= version && format.getValue().contains(id));
    }
}
