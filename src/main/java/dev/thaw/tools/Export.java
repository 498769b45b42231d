package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.JsonLinesWriter;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.nio.file.Path;

/** Writes a snapshot out in a form for other programs. */
public final class Export {
    public enum Format {
        JSONL,
        CSV,
        RESP
    }

    private Export() {}

    public static void run(ToolContext context, Path file, Filter filter, Format format, boolean allowsLoss)
            throws IOException, SnapshotException, ToolException {
        try (SnapshotScan scan = new SnapshotScan(context, file, LongLists.KEEP_ON_DISK)) {
            EntrySink sink = switch (format) {
                case JSONL -> new JsonLines(new JsonLinesWriter(context.out()));
                case CSV -> new CsvExport(context);
                case RESP -> new RespExport(context, allowsLoss);
            };
            SnapshotCopier.run(scan, filter, sink);
            sink.finish();
        }
    }

    private record JsonLines(JsonLinesWriter writer) implements EntrySink {
        @Override
        public void key(Entry entry) throws IOException {
            writer.write(entry);
        }

        @Override
        public void library(Bytes source) throws IOException {
            writer.write("function", source);
        }

        @Override
        public void script(Bytes source) throws IOException {
            writer.write("script", source);
        }

        @Override
        public void moduleData(ModuleAux data) throws IOException {
            writer.write("module_data", data.payload());
        }

        @Override
        public void finish() throws IOException {
            writer.flush();
        }
    }
}
