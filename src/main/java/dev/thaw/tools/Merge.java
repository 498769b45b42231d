package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Makes one data set of the inputs of a {@link Convert}. Of two keys or function libraries of one name, the first stays. */
final class Merge extends ForwardingSink {
    private final Convert job;
    private final Fingerprints keys = new Fingerprints(0);
    private final Map<String, Bytes> extras = new HashMap<>();
    private final Set<Bytes> scripts = new HashSet<>();

    Merge(Convert job, EntrySink next) {
        super(next);
        this.job = job;
    }

    @Override
    public void key(Entry entry) throws IOException, ToolException {
        if (job.inputs().size() == 1 || keys.add(entry.db(), entry.key())) {
            super.key(entry);
        } else {
            conflict("The key \"" + Printable.briefly(entry.key()) + "\" of database " + entry.db());
        }
    }

    @Override
    public void library(Bytes source) throws IOException, ToolException {
        if (!job.target().holdsFunctions()
                || isNew("The function library " + ConvertedSnapshotWriter.nameOfLibrary(source), source)) {
            super.library(source);
        }
    }

    @Override
    public void script(Bytes source) throws IOException {
        if (scripts.add(source)) {
            super.script(source);
        }
    }

    @Override
    public void moduleData(ModuleAux data) throws IOException, ToolException {
        String subject = "The " + (data.beforeKeys() ? "opening" : "closing") + " data of the module " + data.module();
        if (!job.dropsModuleData() && (!job.target().holdsModuleData() || isNew(subject, data.payload()))) {
            super.moduleData(data);
        }
    }

    private boolean isNew(String subject, Bytes content) throws ToolException {
        Bytes earlier = extras.putIfAbsent(subject, content);
        if (earlier != null && !earlier.equals(content)) {
            conflict(subject);
        }
        return earlier == null;
    }

    private void conflict(String subject) throws ToolException {
        if (job.winner() == Convert.Winner.ERROR) {
            throw new ToolException(
                    subject + " is in more than one input; say which wins with --on-conflict first or last.");
        }
    }
}
