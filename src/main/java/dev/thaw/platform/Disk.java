package dev.thaw.platform;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** The operations on which durability rests. A test overrides them to make them fail. */
public class Disk {
    /** Opens a file for writing, making it if need be, for its owner's eyes alone. */
    public FileChannel open(Path file) throws IOException {
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        return file.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? FileChannel.open(
                        file,
                        options,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                : FileChannel.open(file, options);
    }

    public void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
        for (long at = position; bytes.hasRemaining(); ) {
            // The JDK copies each write through a native buffer of its full size, and keeps that.
            int count = file.write(bytes.slice(bytes.position(), Math.min(bytes.remaining(), 1 << 20)), at);
            bytes.position(bytes.position() + count);
            at += count;
        }
    }

    public void sync(FileChannel file) throws IOException {
        file.force(false);
    }

    public void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Makes the creation or renaming of a file durable. */
    public void syncDirectoryOf(Path file) throws IOException {
        if (File.separatorChar == '/') { // Windows cannot open a directory, and has no need to.
            try (FileChannel directory = FileChannel.open(file.toAbsolutePath().getParent())) {
                directory.force(true);
            }
        }
    }

    /** A failure as a clause for the user. */
    public static String explain(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission is denied for " + failure.getMessage();
        }
        return failure instanceof NoSuchFileException
                ? "there is no " + failure.getMessage()
                : String.valueOf(failure.getMessage());
    }
}
