package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.writer.PiecewiseLayout;
import dev.thaw.rdb.writer.SnapshotEncoder;
import dev.thaw.rdb.writer.Target;
import dev.thaw.scripting.Scripts;
import dev.thaw.scripting.Shebang;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Gives a {@link Convert}'s data the form that its target reads, and keeps account of what has no place there. */
final class ConvertedSnapshotWriter implements EntrySink {
    private static final int DEFAULT_DATABASES = 16;

    private final Convert job;
    private final Target target;
    private final RdbDestination destination;
    private final Consumer<String> notices;
    private final Losses losses;
    private final Set<String> modules = new TreeSet<>();
    private boolean hasBegun;
    private int highestDatabase;

    ConvertedSnapshotWriter(Convert job, RdbDestination destination, Consumer<String> notices) {
        this.job = job;
        this.target = job.target();
        this.destination = destination;
        this.notices = notices;
        this.losses = new Losses(target.name());
    }

    /** The output keeps the time of the first input, since {@code open} sets its clock to it. */
    @Override
    public void begin(Optional<Instant> takenAt) {
        if (!hasBegun) {
            takenAt.ifPresent(time -> inEveryFile(encoder -> encoder.writeCreationTime(time)));
        }
        hasBegun = true;
    }

    @Override
    public void key(Entry read) throws ToolException {
        Entry entry =
                read.spilled().isEmpty() || PiecewiseLayout.of(read, target).isPresent()
                        ? read
                        : Entries.inMemory(read);
        RdbFile file = destination.fileFor(entry);
        target.lossIn(entry.value()).ifPresent(kind -> losses.data(kind, entry));
        target.bookkeepingLostIn(entry.value()).forEach(losses::bookkeeping);
        target.formOf(entry.value()).ifPresent(form -> {
            if (form instanceof OpaqueValue opaque && opaque.rdbType() == RdbType.MODULE_2) {
                modules.add(opaque.typeName());
            }
            file.write(entry, form);
            highestDatabase = Math.max(highestDatabase, entry.db());
        });
    }

    @Override
    public void library(Bytes source) {
        if (target.holdsFunctions()) {
            inEveryFile(encoder -> encoder.writeLibrary(source));
        } else {
            losses.data("function libraries", nameOfLibrary(source));
        }
    }

    @Override
    public void script(Bytes source) {
        if (!target.holdsScript(source)) {
            losses.bookkeeping("cached scripts");
        } else if (target.family() != Target.Family.DRAGONFLY && !Scripts.compiles(source)) {
            losses.bookkeeping("cached scripts that Lua 5.1 cannot compile");
        } else {
            inEveryFile(encoder -> encoder.writeScript(source));
        }
    }

    @Override
    public void moduleData(ModuleAux data) {
        if (target.holdsModuleData()) {
            modules.add(data.module());
            inEveryFile(encoder -> encoder.writeModuleData(data));
        } else {
            losses.data("modules' own data", data.module());
        }
    }

    @Override
    public void finish() throws IOException, ToolException {
        if (!job.allowsLoss()) {
            losses.requireNone("nothing was written, and --allow-loss would write the rest");
        }
        List<String> written = destination.commit();
        losses.report(notices);
        if (!modules.isEmpty() && !target.equals(Target.THAW)) {
            notices.accept("The server will need the modules of " + String.join(", ", modules)
                    + "; --drop-opaque and --drop-module-data together leave out all that needs one.");
        }
        if (highestDatabase >= DEFAULT_DATABASES) {
            notices.accept("The server will need databases set to at least " + (highestDatabase + 1L) + ".");
        }
        written.forEach(notices);
    }

    static String nameOfLibrary(Bytes source) {
        return Shebang.declaredName(source).orElse("with no name");
    }

    private void inEveryFile(Consumer<SnapshotEncoder> writing) {
        destination.files().forEach(file -> writing.accept(file.encoder()));
    }
}
