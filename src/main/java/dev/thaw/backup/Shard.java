package dev.thaw.backup;

import dev.thaw.family.Modules;
import dev.thaw.persistence.AofFiles;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import java.nio.file.Path;

/** A part of a backup that can be read by itself. Most backups have just one. */
sealed interface Shard {
    Path name();

    long size();

    Snapshot open(ReadOptions reading, BackupOptions options) throws SnapshotException;

    /** A snapshot file, with any others that are joined to it or belong to its Dragonfly set. */
    record Stored(SnapshotSource file, long size) implements Shard {
        Stored(SnapshotSource file) {
            this(file, file.isStream() ? 0 : file.size());
        }

        @Override
        public Path name() {
            return file.name();
        }

        @Override
        public Snapshot open(ReadOptions reading, BackupOptions options) throws SnapshotException {
            return Snapshot.open(file, reading.withModules(Modules.CONTENTS));
        }
    }

    /** One of the snapshots that are joined in a file, without those after it. */
    record Joined(Stored all, int index) implements Shard {
        @Override
        public Path name() {
            return all.name();
        }

        @Override
        public long size() {
            return all.size;
        }

        @Override
        public Snapshot open(ReadOptions reading, BackupOptions options) throws SnapshotException {
            Snapshot snapshot = all.open(reading, options);
            try {
                for (int i = 0; i < index; i++) {
                    snapshot.skipKeys();
                    snapshot = snapshot.sequel().orElseThrow();
                }
                return snapshot;
            } catch (SnapshotException damage) {
                snapshot.close();
                throw damage;
            }
        }
    }

    /** A snapshot whose keys have gone into an index. */
    record Scanned(Path name, Spent rest) implements Shard {
        @Override
        public long size() {
            return 0;
        }

        @Override
        public Snapshot open(ReadOptions reading, BackupOptions options) {
            return rest;
        }
    }

    record Aof(AofFiles files) implements Shard {
        @Override
        public Path name() {
            return files.name();
        }

        @Override
        public long size() {
            return files.size();
        }

        @Override
        public Snapshot open(ReadOptions reading, BackupOptions options) throws SnapshotException {
            return ReplayedAof.of(files, reading, options);
        }
    }
}
