package dev.thaw.persistence;

import dev.thaw.platform.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file in the AOF's directory that says which snapshot was last saved from that AOF's data. A server that starts from
 * the AOF never reads the snapshot, and by this tells its own from one that somebody has put there. Without the note a
 * save keeps the old file as an original, so losing the note loses no data.
 *
 * <pre>thaw-snapshot-note 1 SIZE CHECKSUM LF       the version, the snapshot's bytes, and its last eight in hexadecimal</pre>
 */
record SnapshotNote(Path file) {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotNote.class);

    void write(Path snapshot) {
        try {
            Files.writeString(file, textFor(snapshot));
        } catch (IOException cause) {
            LOG.warn(
                    "Cannot write {}, so the next start will keep a copy of the snapshot: {}.",
                    file,
                    Disk.explain(cause));
        }
    }

    boolean describes(Path snapshot) {
        try {
            return Files.readString(file).equals(textFor(snapshot));
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static String textFor(Path snapshot) throws IOException {
        try (FileChannel channel = FileChannel.open(snapshot)) {
            ByteBuffer checksum = ByteBuffer.allocate(Long.BYTES);
            channel.read(checksum, Math.max(0, channel.size() - Long.BYTES));
            return "thaw-snapshot-note 1 " + channel.size() + " "
                    + HexFormat.of().formatHex(checksum.array()) + "\n";
        }
    }
}
