package dev.thaw.tools;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Packaging;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.writer.Target;
import dev.thaw.snapshot.Snapshot;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** Whether another server can load a snapshot as it stands, by the versions and records that each is known to read. */
final class Compatibility {
    private final Metadata metadata;

    Compatibility(Snapshot snapshot) {
        this.metadata = snapshot.metadata();
    }

    /** What a server that opens the snapshot would not see. */
    Optional<String> whatOthersMiss() {
        return metadata.hiddenData().isEmpty()
                ? Optional.empty()
                : Optional.of("it would miss " + String.join(", and ", metadata.hiddenData()));
    }

    Optional<String> whyUnreadableBy(Target server) {
        boolean isDragonfly = server.family() == Target.Family.DRAGONFLY;
        Header header = metadata.header().orElse(null);
        if (header == null) {
            return Optional.of("it is JSON Lines");
        }
        if (metadata.packaging() == Packaging.SHARDS) {
            return Optional.of("it is several shards, which convert joins");
        }
        if (metadata.packaging() == Packaging.DRAGONFLY_SET && !isDragonfly) {
            return Optional.of("it is a set of Dragonfly's own files");
        }
        if (!server.readsHeader(header)) {
            return Optional.of("it is of " + (header.valkey() ? "Valkey's " : "") + metadata.format());
        }
        OptionalInt unknown = metadata.recordIds()
                .filter(id -> !server.readsRecord(header, id))
                .findFirst();
        if (unknown.isPresent()) {
            return Optional.of("it has records of type " + unknown.getAsInt());
        }
        Set<String> modules = new TreeSet<>(
                metadata.recordIds().anyMatch(id -> id == RdbType.MODULE_2)
                        ? metadata.opaqueValues().keySet()
                        : Set.of());
        metadata.moduleData().forEach(data -> modules.add(data.module()));
        modules.removeIf(name -> isDragonfly && name.equals(JsonModule.TYPE_NAME));
        if (!modules.isEmpty()) {
            return Optional.of("it needs the modules of " + String.join(", ", modules));
        }
        if (metadata.boundaryEntries().stream()
                .anyMatch(form -> !server.backLength().equals(Optional.of(form)))) {
            return Optional.of("it has a value of a size that "
                    + (server.backLength().isPresent() ? "this server reads" : "some releases read")
                    + " differently, and would crash on");
        }
        return metadata.isWrapped() || metadata.packaging() == Packaging.ARCHIVE
                ? Optional.of("it must be unpacked first")
                : Optional.empty();
    }
}
