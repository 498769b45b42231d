package dev.thaw.tools;

import dev.thaw.backup.Backup;
import dev.thaw.backup.Selection;
import dev.thaw.bytes.Fingerprints;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Compares two snapshots. The first is read twice, so that only a fingerprint of each of its keys need be kept. */
public final class Diff {
    // The numbers that are kept for each key of the first snapshot.
    private static final int CONTENT = 0;
    private static final int DEADLINE = 1;
    private static final long MATCHED = Long.MIN_VALUE; // in place of the deadline

    private final ToolContext context;
    private final Filter filter;
    private final boolean hasNoAof;
    private final long seed = ThreadLocalRandom.current().nextLong();
    private final Fingerprints before = new Fingerprints(2);
    private long unmatched;
    private long added;
    private long changed;

    private Diff(ToolContext context, Filter filter, boolean hasNoAof) {
        this.hasNoAof = hasNoAof;
        this.context = context;
        this.filter = filter;
    }

    /** Prints the differences, and returns whether the snapshots are equal. */
    public static boolean run(ToolContext context, Path first, Path second, Filter filter)
            throws IOException, SnapshotException, ToolException {
        if (first.equals(ToolContext.STANDARD) && first.equals(second)) {
            throw new ToolException("Only one of the two snapshots can be standard input.");
        }
        try (Backup before = context.find(List.of(first));
                Backup after = context.find(List.of(second))) {
            before.keep();
            return new Diff(context, filter, !before.hasHistory() && !after.hasHistory()).compare(before, after);
        }
    }

    private boolean compare(Backup first, Backup second) throws IOException, SnapshotException, ToolException {
        read(first, this::remember);
        read(second, this::match);
        if (unmatched > 0) {
            try (SnapshotScan scan = scanOf(first, filter.needs())) {
                scan.visit(this::reportIfRemoved);
            }
        }
        boolean equal = added + unmatched + changed == 0;
        if (!equal) {
            context.out().flush();
            context.notices().accept(added + " added, " + unmatched + " removed, " + changed + " changed.");
        }
        return equal;
    }

    private void read(Backup backup, SnapshotScan.Visitor visitor)
            throws IOException, SnapshotException, ToolException {
        try (SnapshotScan scan = scanOf(backup, LongLists.KEEP_ON_DISK)) {
            scan.visit(visitor);
            scan.reportFindings();
        }
    }

    // Going back in time applies to whichever side has an AOF. If neither has, the backup says why it cannot.
    private SnapshotScan scanOf(Backup backup, LongLists longLists) throws SnapshotException {
        Selection keys = new Selection(filter::admits, false, false);
        return new SnapshotScan(
                context, backup.read(context.reading(longLists), hasNoAof || backup.hasHistory(), keys), filter);
    }

    private void remember(Entry entry) {
        before.add(entry.db(), entry.key(), fingerprintOf(entry), Deadline.of(entry.expiresAt()));
        unmatched++;
    }

    private void match(Entry entry) throws IOException {
        LongBuffer old = before.find(entry.db(), entry.key()).orElse(null);
        if (old == null) {
            added++;
            report("added", entry);
            return;
        }
        boolean sameContent = old.get(CONTENT) == fingerprintOf(entry);
        if (!sameContent || old.get(DEADLINE) != Deadline.of(entry.expiresAt())) {
            changed++;
            report(sameContent ? "expiry" : "changed", entry);
        }
        old.put(DEADLINE, MATCHED);
        unmatched--;
    }

    // Redis does not log a consumer that was created by a read that delivered nothing, so an AOF may lack it.
    private long fingerprintOf(Entry entry) {
        return ValueDigest.fingerprintOf(entry, seed, /* withIdleConsumers= */ hasNoAof);
    }

    private void reportIfRemoved(Entry entry) throws IOException {
        if (before.find(entry.db(), entry.key())
                .filter(old -> old.get(DEADLINE) != MATCHED)
                .isPresent()) {
            report("removed", entry);
        }
    }

    private void report(String change, Entry entry) throws IOException {
        context.print(
                change + "\t" + entry.db() + "\t" + entry.value().typeName() + "\t" + Printable.of(entry.key()) + "\n");
    }
}
