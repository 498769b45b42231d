package dev.thaw.server.actor;

import static dev.thaw.bytes.Figures.count;

import dev.thaw.bytes.Figures;
import dev.thaw.family.Modules;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.snapshot.Progress;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.pekko.Done;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the progress and the result of a load, and completes a future with its outcome. */
public final class LoadLog implements LoadListener {
    private static final Logger LOG = LoggerFactory.getLogger(LoadLog.class);

    private final Progress progress;
    private final boolean clockIsFrozen;
    private final CompletableFuture<Done> outcome;
    private final long startedAt = System.nanoTime();

    public LoadLog(Progress progress, boolean clockIsFrozen, CompletableFuture<Done> outcome) {

        this.clockIsFrozen = clockIsFrozen;
        this.progress = progress;
        this.outcome = outcome;
    }

    public void nothingToLoad() {
        outcome.complete(Done.done());
    }

    @Override
    public void progressed(long bytesRead, long totalBytes) {
        progress.update(bytesRead, totalBytes);
    }

    @Override
    public void loaded(Metadata metadata, KeyspaceActor.Committed result, Optional<SnapshotException> damage) {
        progress.finish();
        LOG.info("{}.", describe(metadata));
        metadata.findings().forEach(warning -> LOG.warn("{}", warning));
        damage.ifPresent(found -> LOG.warn(
                "{}. Salvaged the {} before that; the rest is missing.",
                found.problem(),
                count(result.keys() + result.expired(), "key")));
        Map<String, Long> unknown = new TreeMap<>(metadata.opaqueValues());
        unknown.keySet().removeIf(type -> Modules.named(type).isPresent());
        if (!unknown.isEmpty()) {
            LOG.info("Kept as opaque values, which commands cannot look into: {}.", Figures.tally(unknown));
        }

        LOG.info(
                "Loaded {} ({} expired) into {} in {} s.{}",
                count(result.keys(), "key"),
                result.expired(),
                count(result.databases(), "database"),
                BigDecimal.valueOf((System.nanoTime() - startedAt) / 10_000_000, 2),
                result.expired() > 0 && !clockIsFrozen ? " To see the expired keys too, use: open FILE." : "");
        outcome.complete(Done.done());
    }

    @Override
    public void failed(String reason) {
        progress.finish();
        outcome.completeExceptionally(new ServerException(reason));
    }

    private static String describe(Metadata metadata) {
        StringJoiner facts = new StringJoiner(", ");
        facts.add("The snapshot is in " + metadata.format());
        metadata.producer().ifPresent(producer -> facts.add("written by " + producer));
        metadata.createdAt()
                .ifPresent(instant -> facts.add("dated " + instant + " (" + Figures.age(instant, Instant.now()) + ")"));
        metadata.usedMemory()
                .ifPresent(bytes -> facts.add("from a server using " + BigDecimal.valueOf(bytes / 10_000, 2) + " MB"));
        if (metadata.isPartOfAof()) {
            facts.add("the start of an AOF");
        }
        if (!metadata.scripts().isEmpty()) {
            facts.add("with " + count(metadata.scripts().size(), "script"));
        }
        if (!metadata.functionLibraries().isEmpty()) {
            facts.add("with " + count(metadata.functionLibraries().size(), "function library"));
        }
        if (!metadata.moduleData().isEmpty()) {
            facts.add("with data of the modules "
                    + metadata.moduleData().stream()
                            .map(ModuleAux::module)
                            .distinct()
                            .collect(Collectors.joining(" and ")));
        }
        return facts.toString();
    }
}
