package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The files of one AOF, in the order of their replay. The first may be, or start with, a snapshot.
 *
 * @param name the manifest, or the only file
 * @param mayBeTyped whether the file may hold commands as they are typed for redis-cli, and not RESP
 */
public record AofFiles(Path name, List<SnapshotSource> parts, boolean mayBeTyped) {
    static final int LOOK_AHEAD = 4096;
    private static final Pattern RESP = Pattern.compile("(\\xEF\\xBB\\xBF)?(#[^\\n]*+\\n)*+(\\*\\d|(?<=\\n)\\z)");

    public static AofFiles listedIn(SnapshotSource manifest) throws IOException, StorageException {
        List<SnapshotSource> parts = new ArrayList<>();
        for (AofManifest.Part part : AofManifest.read(manifest).parts()) {
            parts.add(manifest.sibling(part.name())
                    .orElseThrow(() -> new StorageException(
                            manifest.name() + " lists " + part.name() + ", which is missing; restore it.")));
        }
        return new AofFiles(manifest.name(), parts, false);
    }

    /** Whether a file that starts so holds commands in RESP, perhaps after annotations. */
    public static boolean isResp(Bytes start) {
        return RESP.matcher(start.latin1()).lookingAt();
    }

    /** The first file, if it is or starts with a snapshot. */
    public Optional<SnapshotSource> base() throws IOException {
        try (InputStream in = parts.get(0).openAt(0)) {
            return Header.parse(Bytes.wrap(in.readNBytes(Header.SIZE))).map(header -> parts.get(0));
        }
    }

    /** Whether there is any key, function library or change. Damage counts as data, so that a replay reports it. */
    public boolean holdsData() throws IOException {
        try {
            long offset = 0;
            if (base().isPresent()) {
                try (Snapshot base = Snapshot.open(parts.get(0), ReadOptions.forPeek())) {
                    if (base.holdsData()) {
                        return true;
                    }
                    offset = base.metadata().length();
                }
            }
            for (SnapshotSource part : parts) {
                if (holdsChanges(part, offset)) {
                    return true;
                }
                offset = 0;
            }
            return false;
        } catch (SnapshotException | AofDamage | NoRoomException damagedOrLarge) {
            return true;
        }
    }

    public long size() {
        return parts.stream().mapToLong(SnapshotSource::size).sum();
    }

    AofReader read(SnapshotSource part, long offset, long earlierCommands, MemoryBudget budget) throws IOException {
        return new AofReader(part, new CommandParser(part, offset, mayBeTyped, budget), earlierCommands);
    }

    private boolean holdsChanges(SnapshotSource part, long offset) throws IOException, AofDamage {
        if (part.size() - offset > LOOK_AHEAD) {
            return true;
        }
        try (AofReader reader = read(part, offset, 0, MemoryBudget.UNLIMITED)) {
            for (Optional<AofReader.Logged> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (!next.get().request().name().is("SELECT")) {
                    return true;
                }
            }
            return reader.soundUpTo() < part.size();
        }
    }
}
