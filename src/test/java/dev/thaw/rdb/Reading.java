package dev.thaw.rdb;

import dev.thaw.snapshot.Snapshot;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a salvage of a stream gets, with no checksum verified: the keys, and the refusal that ended them or "". */
record Reading(List<String> keys, String refusal) {
    static Reading of(byte[] stream) {
        List<String> keys = new ArrayList<>();
        try (Snapshot snapshot =
                Snapshot.read(Path.of("stream"), new ByteArrayInputStream(stream), ReadOptions.inMemory(false))) {
            for (Optional<Entry> entry = snapshot.next(); entry.isPresent(); entry = snapshot.next()) {
                keys.add(SnapshotFixture.describe(entry.get()));
            }
            return new Reading(keys, "");
        } catch (SnapshotException refused) {
            return new Reading(keys, refused.getMessage());
        }
    }
}
