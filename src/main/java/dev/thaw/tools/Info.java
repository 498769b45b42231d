package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.platform.AtomicFile;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.Packaging;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.writer.Target;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes a snapshot.
 *
 * @param top how many of the largest keys and prefixes to list
 */
public record Info(List<Path> inputs, int top, boolean asJson, Optional<Path> page) {
    public void run(ToolContext context, Filter filter) throws IOException, SnapshotException, ToolException {
        Report report;
        if (page.isPresent() && OutputName.of(page.get()).packing() != OutputName.Packing.PLAIN) {
            throw ToolException.misuse("--html writes a plain page; end its name in .html.");
        }
        try (Backup backup = context.find(inputs);
                SnapshotScan scan = new SnapshotScan(context, backup, filter.needs(), filter)) {
            if (page.isPresent()) {
                Outputs.check(page.get(), scan);
            }
            KeyStatistics statistics =
                    new KeyStatistics(top, scan.metadata().createdAt().orElse(context.now()));
            scan.survey(statistics::add);
            scan.reportFindings();
            Prefixes.Group tree = statistics.prefixTree();
            List<Report.Table> tables = new ArrayList<>(statistics.tables(tree));
            tables.addAll(
                    backup.hasHistory()
                            ? HistoryTables.of(scan.snapshot().replayed())
                            : List.of(servers(scan.snapshot())));
            report = new Report(facts(scan.snapshot(), tree.keys(), context.now()), tables, tree);
        }
        if (page.isPresent()) {
            try (AtomicFile atomicFile = Outputs.replace(page.get())) {
                atomicFile.append(Bytes.of(report.html()));
                atomicFile.commit();
            }
        }
        context.print(asJson ? report.json() : report.text());
    }

    private Map<String, Object> facts(Snapshot snapshot, long keys, Instant now) {
        Metadata metadata = snapshot.metadata();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put(
                "file",
                Printable.of(Bytes.of(inputs.stream().map(Path::toString).collect(Collectors.joining(", ")))));
        facts.put("bytes_on_disk", Math.max(snapshot.totalBytes(), snapshot.bytesRead()));
        String form = metadata.header()
                .map(header -> header.valkey() ? "Valkey RDB" : "RDB")
                .orElse("JSON Lines");
        facts.put("format", metadata.packaging() == Packaging.AOF ? "AOF" : form);
        metadata.header().ifPresent(header -> facts.put("version", header.version()));
        metadata.producer().ifPresent(producer -> facts.put("producer", producer));
        metadata.createdAt().ifPresent(time -> {
            facts.put("created", time.toString());
            facts.put("age", Figures.age(time, now));
        });
        facts.put("checksum", metadata.checksum().label());
        facts.put("keys", keys);
        facts.put("scripts", metadata.scripts().size());
        facts.put(
                "function_libraries",
                metadata.functionLibraries().stream()
                        .map(ConvertedSnapshotWriter::nameOfLibrary)
                        .toList());
        facts.put(
                "modules",
                Stream.concat(
                                metadata.opaqueValues().keySet().stream(),
                                metadata.moduleData().stream().map(ModuleAux::module))
                        .distinct()
                        .toList());
        return facts;
    }

    private static Report.Table servers(Snapshot snapshot) {
        Report.Table table =
                new Report.Table("servers", "Which servers open it as it is", "server", "opens", "obstacle");
        Compatibility compatibility = new Compatibility(snapshot);
        for (Target server : Target.SERVERS) {
            Optional<String> obstacle = compatibility.whyUnreadableBy(server);
            table.add(
                    server.name(),
                    obstacle.isEmpty(),
                    obstacle.or(compatibility::whatOthersMiss).orElse(""));
        }
        return table;
    }
}
