package dev.thaw.tools;

import dev.thaw.backup.MergedSnapshot;
import dev.thaw.bytes.Bytes;
import dev.thaw.persistence.AofHistory;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The part of {@code info} that helps to choose a moment to go back to. */
final class HistoryTables {
    private static final String UNKNOWN = "unknown";

    private HistoryTables() {}

    static List<Report.Table> of(List<MergedSnapshot.Replayed> aofs) {
        Report.Table spans =
                new Report.Table("aofs", "Span of the AOF's commands", "file", "commands", "from", "to", "flushes");
        Report.Table flushes = new Report.Table(
                "flushes",
                "FLUSHALL and FLUSHDB; --before-command NUMBER stops before one",
                "number",
                "command",
                "db",
                "time",
                "file");
        for (MergedSnapshot.Replayed replayed : aofs) {
            AofHistory history = replayed.history();
            String file = Printable.of(Bytes.of(replayed.aof().toString()));
            spans.add(
                    file,
                    history.commands(),
                    textOf(history.firstTime()),
                    textOf(history.lastTime()),
                    history.flushCount());
            history.flushes()
                    .forEach(flush ->
                            flushes.add(flush.number(), flush.command(), flush.db(), textOf(flush.time()), file));
        }
        return List.of(spans, flushes);
    }

    private static String textOf(Optional<Instant> time) {
        return time.map(Instant::toString).orElse(UNKNOWN);
    }
}
