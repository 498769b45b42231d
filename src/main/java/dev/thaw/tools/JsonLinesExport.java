package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.Modules;
import dev.thaw.jsonl.JsonLinesWriter;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a snapshot as JSON Lines. */
final class JsonLinesExport implements EntrySink {
    private final JsonLinesWriter writer;
    private long keys;

    JsonLinesExport(OutputStream out) throws IOException {
        writer = new JsonLinesWriter(out, Modules.CONTENTS);
    }

    long keys() {
        return keys;
    }

    @Override
    public void key(Entry entry) throws IOException {
        writer.write(entry);
        keys++;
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
