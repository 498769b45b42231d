package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.platform.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sole right to write a snapshot, an AOF or a cluster's map: a lock on a file beside it, in which the holder names itself. */
public final class LockFile {
    /** Another server holds the lock. */
    static final class Taken extends IOException {
        private static final long serialVersionUID = 1L;

        Taken(Path subject, String holder) {
            super(subject + " is being written by " + holder);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(LockFile.class);
    private static final int MAX_NOTE = 200;

    private final Path subject;
    private final FileChannel lockFile;

    private LockFile(Path subject, FileChannel lockFile) {
        this.subject = subject;
        this.lockFile = lockFile;
    }

    public static LockFile take(Path subject, int port) throws IOException {
        FileChannel file = FileChannel.open(
                lockPathOf(subject), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            lock(subject, file);
            if (Files.notExists(lockPathOf(subject))) { // The last holder let go and removed it meanwhile.
                throw new Taken(subject, "a server that is just stopping");
            }
            String note = "process " + ProcessHandle.current().pid() + (port == 0 ? "" : " on port " + port);
            file.truncate(0).write(Bytes.of(note).asBuffer());
            return new LockFile(subject, file);
        } catch (IOException failure) {
            file.close();
            throw failure;
        }
    }

    /** Throws {@link Taken} if another server holds the lock, and makes no file. */
    static void checkFree(Path subject) throws Taken {
        try (FileChannel file =
                FileChannel.open(lockPathOf(subject), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            lock(subject, file);
        } catch (Taken taken) {
            throw taken;
        } catch (IOException noLockFile) {
            // Then nobody has it, or the first write will find out who.
        }
    }

    boolean covers(Path path) {
        return subject.equals(path);
    }

    public void release() {
        try (lockFile) {
            Files.deleteIfExists(lockPathOf(subject));
        } catch (IOException failure) {
            LOG.warn("Cannot remove {}, which is harmless: {}.", lockPathOf(subject), Disk.explain(failure));
        }
    }

    private static void lock(Path subject, FileChannel file) throws IOException {
        try {
            // The locked byte lies past the note, which Windows would otherwise let nobody read.
            if (file.tryLock(MAX_NOTE, 1, false) != null) {
                return;
            }
        } catch (OverlappingFileLockException inThisProcess) {
            // The note names the server.
        }
        ByteBuffer note = ByteBuffer.allocate(MAX_NOTE);
        file.read(note, 0);
        String holder = Bytes.wrap(note.array(), 0, note.position()).latin1();
        throw new Taken(subject, holder.matches("[\\w ]+") ? holder : "another server");
    }

    private static Path lockPathOf(Path subject) {
        return subject.resolveSibling(subject.getFileName() + ".lock");
    }
}
