package dev.thaw.tools;

import dev.thaw.rdb.Entry;
import dev.thaw.rdb.ListSpill;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Progress;
import dev.thaw.snapshot.Snapshot;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Reads and visits all the keys of a snapshot in batches, while a second thread refuses repeats. The failure
 * is that of the earliest key, but the reader has gone further by then, so nothing can be salvaged.
 */
final class KeySurvey {
    private final Snapshot snapshot;
    private final DuplicateKeyCheck duplicates;
    private final Consumer<KeyBatch> visitor;
    private final Queue<KeyBatch> passed = new ArrayDeque<>();
    private KeyBatch batch = new KeyBatch();

    KeySurvey(Snapshot snapshot, DuplicateKeyCheck duplicates, Consumer<KeyBatch> visitor) {
        this.snapshot = snapshot;
        this.duplicates = duplicates;
        this.visitor = visitor;
    }

    void run(Progress progress) throws IOException, SnapshotException {
        try (Relay<SnapshotException> relay = new Relay<>(SnapshotException.class)) {
            try {
                while (fill()) {
                    if (passed.isEmpty()) {
                        long likelyKeys = batch.keysIn(snapshot.totalBytes());
                        relay.pass(() -> duplicates.expect(likelyKeys));
                    }
                    relay.pass(checkOf(batch));
                    visitor.accept(batch);
                    passed.add(batch);
                    batch = passed.size() > Relay.MAX_PENDING ? passed.remove() : new KeyBatch();
                    batch.clear();
                    progress.update(snapshot.bytesRead(), snapshot.totalBytes());
                }
            } catch (SnapshotException damage) {
                relay.runHere(checkOf(batch));
                throw damage;
            }
            visitor.accept(batch);
            relay.runHere(checkOf(batch));
        } finally {
            progress.finish();
        }
    }

    /** Returns false at the end of the keys. */
    private boolean fill() throws SnapshotException {
        while (!batch.isFull()) {
            Entry entry = snapshot.next().orElse(null);
            if (entry == null) {
                return false;
            }
            entry.spilled().ifPresent(ListSpill::close);
            batch.add(entry, snapshot.isMerged());
            if (!batch.isFull()) {
                batch.addSmallRecordsAfterLast(snapshot);
            }
        }
        return true;
    }

    private Relay.Task<SnapshotException> checkOf(KeyBatch keys) {
        return () -> duplicates.addAll(keys);
    }
}
