package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.backup.Selection;
import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.platform.FileSink;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.writer.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Writes a snapshot for some server, from any number of others.
 *
 * @param shards if present, the output is a directory, which gets a snapshot for each primary of a cluster of this many
 */
public record Convert(
        List<Path> inputs,
        Path output,
        OptionalInt shards,
        Target target,
        Changes changes,

        boolean allowsLoss,
        boolean dropsModuleData,
        boolean jsonAsStrings) {
    public void run(ToolContext context, Filter filter) throws IOException, SnapshotException, ToolException {
        OutputName name = OutputName.of(output);
        refuseMisuse(name);
        if (shards.isPresent()) {
            try (ShardFiles files = new ShardFiles(output)) {
                files.open(shards.getAsInt(), target);
                copy(context, filter, new ConvertedSnapshotWriter(this, files, context.notices()));
            }
        } else if (name.format().isPresent()) {
            try (StreamedOutput text = StreamedOutput.open(name, context)) {
                JsonLinesExport lines = new JsonLinesExport(text.stream());
                copy(context, filter, text.committedAfter(lines));
                context.notices().accept("Wrote " + Figures.count(lines.keys(), "key") + " as JSON Lines.");
            }
        } else if (name.isStandardOutput() || name.packing() != OutputName.Packing.PLAIN) {
            try (StreamedOutput stream = StreamedOutput.open(name, context);
                    FileSink file = new SpooledOutput(name, stream)) {
                copy(context, filter, writerOf(file, context));
            }
        } else {
            try (FileSink file = Outputs.replace(output)) {
                copy(context, filter, writerOf(file, context));
            }
        }
    }

    private void refuseMisuse(OutputName name) throws ToolException {
        if (shards.isPresent()) {
            if (shards.getAsInt() < 1 || shards.getAsInt() > ShardFiles.MAX_COUNT) {
                throw ToolException.misuse("--split must be from 1 to " + ShardFiles.MAX_COUNT + ".");
            }
            if (name.isStandardOutput() || name.format().isPresent() || name.packing() != OutputName.Packing.PLAIN) {
                throw ToolException.misuse(
                        "--split writes several plain RDB files; name a directory for them with --output.");
            }
        }
        if (name.format().filter(format -> format != Export.Format.JSONL).isPresent()) {
            throw ToolException.misuse(
                    "convert writes RDB or JSON Lines; for a ." + name.extension() + " file, use export.");
        }
        if (name.format().isPresent() && !target.equals(Target.THAW)) {
            throw ToolException.misuse(
                    target.name() + " does not read JSON Lines; end the output's name in .rdb, or leave out --for.");
        }
    }

    private EntrySink writerOf(FileSink file, ToolContext context) {
        return new ConvertedSnapshotWriter(
                this, new RdbDestination.OneFile(new RdbFile(target, file)), context.notices());
    }

    private void copy(ToolContext context, Filter filter, EntrySink writer)
            throws IOException, SnapshotException, ToolException {
        Selection kept =
                new Selection(filter::admits, target.holdsFunctions(), target.holdsModuleData() && !dropsModuleData);
        try (Backup backup = context.find(inputs);
                SnapshotScan scan = new SnapshotScan(
                        context, backup.read(context.reading(LongLists.KEEP_ON_DISK), true, kept), filter)) {
            Outputs.check(output, scan);
            EntrySink sink = new Pruning(
                    new JsonConversion(target, jsonAsStrings, context.notices(), changes.beforeServer(writer, context)),
                    dropsModuleData);
            SnapshotCopier.run(scan, sink);
            sink.finish();
        }
    }

    /** Leaves out a script that comes twice, and if asked all that modules keep beside their keys. */
    private static final class Pruning extends ForwardingSink {
        private final Set<Bytes> scripts = new HashSet<>();
        private final boolean dropsModuleData;

        Pruning(EntrySink next, boolean dropsModuleData) {
            super(next);
            this.dropsModuleData = dropsModuleData;
        }

        @Override
        public void script(Bytes source) throws IOException {
            if (scripts.add(source)) {
                super.script(source);
            }
        }

        @Override
        public void moduleData(ModuleAux data) throws IOException, ToolException {
            if (!dropsModuleData) {
                super.moduleData(data);
            }
        }
    }
}
