package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Writes a snapshot out in a form for other programs.
 *
 * @param format if absent, the output's name decides
 * @param withValues whether CSV gets a column for them
 */
public record Export(
        List<Path> inputs,
        Path output,
        Optional<Format> format,
        Changes changes,
        boolean withValues,
        boolean allowsLoss) {
    public enum Format {
        JSONL,
        CSV,
        RESP
    }

    public void run(ToolContext context, Filter filter) throws IOException, SnapshotException, ToolException {
        OutputName name = OutputName.of(output);
        Format chosen = formatFor(name);
        try (Backup backup = context.find(inputs);
                SnapshotScan scan = new SnapshotScan(context, backup, LongLists.KEEP_ON_DISK, filter);
                StreamedOutput out = StreamedOutput.open(name, context)) {
            Outputs.check(output, scan);
            EntrySink writer = out.committedAfter(
                    switch (chosen) {
                        case JSONL -> new JsonLinesExport(out.stream());
                        case CSV -> new CsvExport(out.stream(), context.notices(), withValues);
                        case RESP -> new RespExport(out.stream(), context.notices(), allowsLoss);
                    });
            EntrySink sink =
                    chosen == Format.CSV ? changes.before(writer, context) : changes.beforeServer(writer, context);
            SnapshotCopier.run(scan, sink);
            sink.finish();
        }
    }

    private Format formatFor(OutputName name) throws ToolException {
        if (name.extension().equals("rdb")) {
            throw ToolException.misuse("export writes JSON Lines, CSV or commands; for an .rdb file, use convert.");
        }
        if (format.isPresent() && name.format().isPresent() && !format.equals(name.format())) {
            throw ToolException.misuse("--format " + format.get().name().toLowerCase(Locale.ROOT) + " does not suit a ."
                    + name.extension() + " file; change one or the other.");
        }
        return format.or(name::format).orElse(name.extension().equals("aof") ? Format.RESP : Format.JSONL);
    }
}
