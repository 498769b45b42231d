package dev.thaw.backup;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Figures;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.config.OnConflict;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ModuleAux;
import dev.thaw.scripting.Shebang;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Settles what is in more than one shard. The shard that is read first wins, where any may. */
final class Conflicts {
    static final String REMEDY = "say which wins with --on-conflict first or last";
    private static final long SHARD_MASK = 0xFFFFFF;

    private final OnConflict policy;
    private final Selection selection;
    // For each key its shard, and 40 more bits of hash, since a false match here would drop a key.
    private final Fingerprints keys = new Fingerprints(1);
    private final long seed = ThreadLocalRandom.current().nextLong();
    private long keysLeftOut;

    Conflicts(OnConflict policy, Selection selection) {
        this.selection = selection;
        this.policy = policy;
    }

    /** Whether keys must be shown to {@link #admits}. If not, whoever takes them finds the ones that come twice. */
    boolean filtersKeys() {
        return policy != OnConflict.ERROR;
    }

    /** A key that one shard has twice is admitted, since that is damage and no conflict. */
    boolean admits(Entry entry, int shard) {
        long mark = (entry.key().fingerprint(seed) & ~SHARD_MASK) | shard;
        if (!selection.keys().test(entry) || keys.add(entry.db(), entry.key(), mark)) {
            return true;
        }
        long difference = keys.find(entry.db(), entry.key()).orElseThrow().get(0) ^ mark;
        boolean isConflict = difference > 0 && difference <= SHARD_MASK;
        keysLeftOut += isConflict ? 1 : 0;
        return !isConflict;
    }

    /** Adds those of a shard's scripts, function libraries and module data that are new. It may be asked repeatedly. */
    void mergeExtras(Metadata all, Metadata shard, Path name) throws SnapshotException {
        Set<Bytes> scripts = new HashSet<>(all.scripts());
        shard.scripts().stream().filter(scripts::add).forEach(all::addScript);
        for (Bytes library : shard.functionLibraries()) {
            if (isNew(library, all.functionLibraries(), Conflicts::describeLibrary, selection.libraries(), all, name)) {
                all.addFunctionLibrary(library);
            }
        }
        for (ModuleAux data : shard.moduleData()) {
            if (isNew(data, all.moduleData(), Conflicts::describeModuleData, selection.moduleData(), all, name)) {
                all.addModuleData(data);
            }
        }
    }

    /** Counts a conflict that was settled elsewhere. */
    void countLeftOut() {
        keysLeftOut++;
    }

    void report(Metadata all) {
        if (keysLeftOut > 0) {
            all.warn("Left out " + Figures.count(keysLeftOut, "key") + " that "
                    + (policy == OnConflict.FIRST ? "an earlier" : "a later") + " shard has too.");
        }
    }

    private <T> boolean isNew(
            T item, List<T> present, Function<T, String> subject, boolean isKept, Metadata all, Path shard)
            throws SnapshotException {
        if (present.stream().map(subject).noneMatch(subject.apply(item)::equals)) {
            return true;
        }
        if (isKept && !present.contains(item)) {
            String problem = subject.apply(item) + " is in more than one input, and differs in " + shard;
            if (policy == OnConflict.ERROR) {
                throw new SnapshotException(problem, REMEDY);
            }
            all.warn(problem + ", whose copy is left out.");
        }
        return false;
    }

    private static String describeLibrary(Bytes source) {
        return "The function library " + Shebang.declaredName(source).orElse("with no name");
    }

    private static String describeModuleData(ModuleAux data) {
        return "The " + (data.beforeKeys() ? "opening" : "closing") + " data of the module " + data.module();
    }
}
