package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Version;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.ThawFields;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.rdb.writer.RdbChecksum;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.scripting.Scripts;
import dev.thaw.scripting.Shebang;
import dev.thaw.value.Deadline;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Writes the snapshot that a {@link Convert} makes. Of two keys or function libraries with the same name, the first one
 * stays.
 */
final class ConvertedSnapshotWriter implements EntrySink {
    private static final int DEFAULT_DATABASES = 16;

    private final Convert job;
    private final Target target;
    private final AtomicFile file;
    private final RdbChecksum checksum = new RdbChecksum();
    private final SnapshotEncoder encoder;
    private final Losses losses;
    private final Fingerprints keys = new Fingerprints(0);
    private final Map<String, Bytes> extras = new HashMap<>();
    private final Set<Bytes> scripts = new HashSet<>();
    private final Set<String> modules = new TreeSet<>();
    private long written;
    private int highestDatabase;

    /** @param takenAt when the input was saved. The output keeps that time, since {@code open} sets its clock to it */
    ConvertedSnapshotWriter(Convert job, Optional<Instant> takenAt, AtomicFile file) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of(ThawFields.VERSION, Version.ofThaw()));
        takenAt.ifPresent(time -> fields.put("ctime", time.getEpochSecond()));
        this.job = job;
        this.target = job.target();
        this.file = file;
        this.losses = new Losses(target.name());
        this.encoder = new SnapshotEncoder(
                target, new RdbAuxData(fields, List.of(), List.of(), List.of()), true, this::append);
    }

    @Override
    public void key(Entry entry) throws ToolException {
        if (job.inputs().size() > 1 && !keys.add(entry.db(), entry.key())) {
            conflict("The key \"" + Printable.briefly(entry.key()) + "\" of database " + entry.db());
            return;
        }
        target.lossIn(entry.value()).ifPresent(kind -> losses.data(kind, entry));
        target.bookkeepingLostIn(entry.value()).forEach(losses::bookkeeping);
        if (entry.value() instanceof OpaqueValue opaque) {
            target.formOf(opaque).ifPresent(form -> {
                if (form.rdbType() == RdbType.MODULE_2) {
                    modules.add(form.typeName());
                }
                write(entry, form);
            });
        } else {
            write(entry, entry.value());
        }
    }

    @Override
    public void library(Bytes source) throws ToolException {
        String name = nameOfLibrary(source);
        if (!target.holdsFunctions()) {
            losses.data("function libraries", name);
        } else if (isNew("The function library " + name, source)) {
            encoder.writeLibrary(source);
        }
    }

    @Override
    public void script(Bytes source) {
        if (!target.holdsScript(source)) {
            losses.bookkeeping("cached scripts");
        } else if (target.family() != Target.Family.DRAGONFLY && !Scripts.compiles(source)) {
            losses.bookkeeping("cached scripts that Lua 5.1 cannot compile");
        } else if (scripts.add(source)) {
            encoder.writeScript(source);
        }
    }

    @Override
    public void moduleData(ModuleAux data) throws ToolException {
        if (job.dropsModuleData()) {
            return;
        }
        if (!target.holdsModuleData()) {
            losses.data("modules' own data", data.module());
        } else if (isNew(
                "The " + (data.beforeKeys() ? "opening" : "closing") + " data of the module " + data.module(),
                data.payload())) {
            modules.add(data.module());
            encoder.writeModuleData(data);
        }
    }

    static String nameOfLibrary(Bytes source) {
        return Shebang.declaredName(source).orElse("with no name");
    }

    void commit(Consumer<String> notices) throws IOException, ToolException {
        if (!job.allowsLoss()) {
            losses.requireNone("nothing was written, and --allow-loss would write the rest");
        }
        Header header = encoder.end();
        checksum.complete(file, header);
        file.commit();
        losses.report(notices);
        encoder.caveats().forEach(notices);
        if (!modules.isEmpty() && !target.equals(Target.THAW)) {
            notices.accept("The server will need the modules of " + String.join(", ", modules)
                    + "; --drop-opaque and --drop-module-data together leave out all that needs one.");
        }
        if (highestDatabase >= DEFAULT_DATABASES) {
            notices.accept("The server will need databases set to at least " + (highestDatabase + 1) + ".");
        }
        notices.accept("Wrote " + Figures.count(written, "key") + " in format version " + header.version() + ".");
    }

    private void write(Entry entry, Value value) {
        long deadline = Deadline.of(entry.expiresAt());
        if (!(value instanceof OpaqueValue)) {
            encoder.writeUsage(entry.db(), entry.idle(), entry.frequency());
        }
        if (entry.spilled().isPresent()) {
            long[] nodes = {entry.spilled().get().nodes()};
            ((ListValue) value).forEachNode(node -> nodes[0]++);
            encoder.writeList(entry.db(), entry.key(), deadline, nodes[0], entry::forEachListNode);
        } else {
            encoder.interject(entry.db(), entry.key(), value, deadline);
        }
        written++;
        highestDatabase = Math.max(highestDatabase, entry.db());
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

    private void append(Bytes chunk) {
        checksum.add(chunk);
        try {
            file.append(chunk);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
