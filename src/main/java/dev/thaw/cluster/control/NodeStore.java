package dev.thaw.cluster.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.bytes.Bytes;
import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterText;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.persistence.LockFile;
import dev.thaw.persistence.StorageException;
import dev.thaw.platform.AtomicFile;
import dev.thaw.platform.Disk;
import dev.thaw.replication.ReplicationOffset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * A node's id and its copies of the registers. Any thread may use it. Its file is {@link ClusterText} between a line
 * with the format's version and a line with the CRC-32 of all before that.
 */
public final class NodeStore implements AutoCloseable {

    private static final String HEADER = "thaw-cluster 1\n";

    private final Optional<Path> file;
    private final Runnable unlock;
    private volatile ClusterText.Stored stored;

    private NodeStore(Optional<Path> file, Runnable unlock, ClusterText.Stored stored) {
        this.file = file;
        this.unlock = unlock;
        this.stored = stored;
    }

    /** The store of a new node that has no files. */
    public static NodeStore inMemory() {
        return new NodeStore(Optional.empty(), () -> {}, fresh());
    }

    /** Locks and reads the file in a directory, or makes it for a new node. */
    public static NodeStore open(Path directory, int port) throws StorageException {
        Path file = directory.resolve(ClusterDirectives.FILE_NAME);
        LockFile lock;
        try {
            lock = LockFile.take(file, port);
        } catch (IOException cause) {
            throw new StorageException(
                    Disk.explain(cause) + "; each node needs a --dir of its own, which it can write.");
        }
        try {
            boolean isNew = Files.notExists(file);
            NodeStore store = new NodeStore(Optional.of(file), lock::release, isNew ? fresh() : read(file));
            if (isNew) {
                store.write(store.stored);
            }
            return store;
        } catch (IOException | IllegalArgumentException cause) {
            lock.release();
            throw new StorageException("Cannot use " + file + ": "
                    + (cause instanceof IOException io ? Disk.explain(io) : cause.getMessage())
                    + "; put the file back as it was, or start a new node in an empty --dir.");
        }
    }

    public String nodeId() {
        return stored.nodeId();
    }

    public long term() {
        return stored.term();
    }

    public Ballot ballot() {
        return stored.ballot();
    }

    /** Keeps a term if it is higher, and returns once that is on disk. */
    public synchronized void merge(long term) throws IOException {
        if (term > term()) {
            write(new ClusterText.Stored(nodeId(), term, ballot()));
        }
    }

    /** Keeps a ballot if its stamp is higher, and returns once that is on disk. */
    public synchronized void merge(Ballot ballot) throws IOException {
        if (ballot.stamp() > ballot().stamp()) {
            write(new ClusterText.Stored(nodeId(), term(), ballot));
        }
    }

    @Override
    public void close() {
        unlock.run();
    }

    private void write(ClusterText.Stored next) throws IOException {
        if (file.isPresent()) {
            String text = HEADER + ClusterText.of(next);
            try (AtomicFile out = new AtomicFile(new Disk(), file.get())) {
                out.append(Bytes.of(text + checksumLineOf(text)));
                out.commit();
            }
        }
        stored = next;
    }

    private static ClusterText.Stored read(Path file) throws IOException {
        String whole = Files.readString(file, ISO_8859_1);
        if (!whole.startsWith(HEADER) && whole.matches("(?s)thaw-cluster \\d+\n.*")) {
            throw new IllegalArgumentException("a later Thaw has written it");
        }
        String text = whole.substring(0, whole.lastIndexOf("\ncrc32 ") + 1);
        if (!text.startsWith(HEADER) || !whole.equals(text + checksumLineOf(text))) {
            throw new IllegalArgumentException("it has been damaged or edited");
        }
        return ClusterText.parseStored(text);
    }

    private static String checksumLineOf(String text) {
        CRC32 checksum = new CRC32();
        checksum.update(text.getBytes(ISO_8859_1));
        return "crc32 " + Long.toHexString(checksum.getValue()) + "\n";
    }

    private static ClusterText.Stored fresh() {
        return new ClusterText.Stored(ReplicationOffset.randomId(), 0, Ballot.NONE);
    }
}
