package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.LongLists;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.value.Deadline;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;

/** Compares two snapshots. The first is read twice, so that only a fingerprint of each of its keys need be kept. */
public final class Diff {
    // The numbers that are kept for each key of the first snapshot.
    private static final int CONTENT = 0;
    private static final int DEADLINE = 1;
    private static final long MATCHED = Long.MIN_VALUE; // in place of the deadline

    private final ToolContext context;
    private final Filter filter;
    private final long seed = new SecureRandom().nextLong();
    private final Fingerprints before = new Fingerprints(2);
    private long unmatched;
    private long added;
    private long changed;

    private Diff(ToolContext context, Filter filter) {
        this.context = context;
        this.filter = filter;
    }

    /** Prints the differences, and returns whether the snapshots are equal. */
    public static boolean run(ToolContext context, Path first, Path second, Filter filter)
            throws IOException, SnapshotException, ToolException {
        boolean rereadable = !first.equals(ToolContext.STANDARD)
                && (Files.isRegularFile(first) || Files.isDirectory(first) || !Files.exists(first));
        if (rereadable) {
            return new Diff(context, filter).compare(first, second);
        }
        if (first.equals(second)) {
            throw new ToolException("Only one of the two snapshots can be standard input.");
        }
        Path copy = Files.createTempFile("thaw-first-input", null);
        copy.toFile().deleteOnExit();
        try (InputStream in = first.equals(ToolContext.STANDARD) ? context.in() : Files.newInputStream(first);
                OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
            return new Diff(context, filter).compare(copy, second);
        } finally {
            Files.delete(copy);
        }
    }

    private boolean compare(Path first, Path second) throws IOException, SnapshotException, ToolException {
        read(first, this::remember);
        read(second, this::match);
        if (unmatched > 0) {
            try (SnapshotScan scan = new SnapshotScan(context, first, LongLists.ONLY_COUNT)) {
                scan.visit(filter, this::reportIfRemoved);
            }
        }
        boolean equal = added + unmatched + changed == 0;
        if (!equal) {
            context.out().flush();
            context.notices().accept(added + " added, " + unmatched + " removed, " + changed + " changed.");
        }
        return equal;
    }

    private void read(Path file, SnapshotScan.Visitor visitor) throws IOException, SnapshotException, ToolException {
        try (SnapshotScan scan = new SnapshotScan(context, file, LongLists.KEEP_ON_DISK)) {
            scan.visit(filter, visitor);
            scan.reportFindings();
        }
    }

    private void remember(Entry entry) {
        before.add(entry.db(), entry.key(), ValueDigest.fingerprintOf(entry, seed), Deadline.of(entry.expiresAt()));
        unmatched++;
    }

    private void match(Entry entry) throws IOException {
        LongBuffer old = before.find(entry.db(), entry.key()).orElse(null);
        if (old == null) {
            added++;
            report("added", entry);
            return;
        }
        boolean sameContent = old.get(CONTENT) == ValueDigest.fingerprintOf(entry, seed);
        if (!sameContent || old.get(DEADLINE) != Deadline.of(entry.expiresAt())) {
            changed++;
            report(sameContent ? "expiry" : "changed", entry);
        }
        old.put(DEADLINE, MATCHED);
        unmatched--;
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
