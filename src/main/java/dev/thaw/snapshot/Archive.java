package dev.thaw.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.SnapshotException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Collections;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Unpacks a tar or zip archive, checked to its last byte, into a {@link Spool}. */
public final class Archive {
    static final int MAX_DEPTH = 32;
    private static final int MAX_ENTRIES = 100_000;
    private static final int TAR_BLOCK = 512;

    private final SnapshotSource source;
    private final Spool spool;
    private final ArchiveFolder root;
    private int entries;

    private Archive(SnapshotSource source, Spool spool) {
        this.source = source;
        this.spool = spool;
        this.root = new ArchiveFolder(source.name());
    }

    public static Folder unpack(SnapshotSource source, Spool spool) throws SnapshotException {
        return spool.reading(source, new Archive(source, spool)::read);
    }

    private Folder read(InputStream packed) throws IOException, SnapshotException {
        DecodedInput content = DecodedInput.from(source.name(), packed, source.size(), spool.warnings());
        try {
            if (content.kind() == DecodedInput.Kind.TAR) {
                readTar(new CountingInput(content.bytes()));
            } else {
                readZip(content);
            }
            return root;
        } catch (UncheckedIOException | MalformedDataException beneath) {
            throw beneath;
        } catch (IOException | RuntimeException corrupt) {
            throw Spool.corrupt(source.name(), "the archive is corrupt or cut short");
        }
    }

    private void readTar(CountingInput in) throws IOException, SnapshotException {
        TarArchiveInputStream tar = new TarArchiveInputStream(in, TAR_BLOCK, UTF_8.name());
        long endOfEntries = 0;
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            countEntry();
            if (!entry.isCheckSumOK()) {
                throw new IOException("a header has a wrong checksum");
            } else if (entry.isSymbolicLink()
                    || entry.isLink()
                    || entry.isFIFO()
                    || entry.isBlockDevice()
                    || entry.isCharacterDevice()) {
                root.addOther(entry.getName());
            } else if (!entry.isDirectory()) {
                root.addFile(entry.getName(), tar, spool);
            }
            endOfEntries = (in.count() + TAR_BLOCK - 1) / TAR_BLOCK * TAR_BLOCK;
        }
        requireEndMark(in, endOfEntries);
    }

    // The library takes a cut between two entries for the end, and stops before a compressed frame's checksum.
    private void requireEndMark(CountingInput in, long endOfEntries) throws IOException, SnapshotException {
        byte[] rest = new byte[1 << 16];
        for (int count = in.read(rest, 0, rest.length); count >= 0; count = in.read(rest, 0, rest.length)) {
            if (in.count() - endOfEntries > 1 << 26 || !Arrays.equals(rest, 0, count, new byte[count], 0, count)) {
                throw new SnapshotException(
                        source.name() + " goes on after the end of its archive",
                        "extract it with tar --ignore-zeros, and name the directory");
            }
        }
        if (in.count() < endOfEntries + TAR_BLOCK) {
            throw new EOFException();
        }
    }

    // A zip is read by the directory at its end, as only that tells whether entries are missing.
    private void readZip(DecodedInput content) throws IOException, SnapshotException {
        FileChannel channel = source instanceof FileSource && !content.wrapped()
                ? FileChannel.open(source.name())
                : spool.channelOf(source.name(), content.bytes());
        try (channel;
                ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntriesInPhysicalOrder())) {
                countEntry();
                if (entry.isUnixSymlink()) {
                    root.addOther(entry.getName());
                } else if (!zip.canReadEntryData(entry)) {
                    throw new SnapshotException(
                            source.name() + " is encrypted, or compressed by an unusual method",
                            "extract it, and name the directory");
                } else if (!entry.isDirectory()) {
                    addChecked(zip, entry);
                }
            }
        }
    }

    private void addChecked(ZipFile zip, ZipArchiveEntry entry) throws IOException, SnapshotException {
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            root.addFile(entry.getName(), in, spool);
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException("an entry has a wrong checksum");
            }
        }
    }

    private void countEntry() throws SnapshotException {
        if (++entries > MAX_ENTRIES) {
            throw new SnapshotException(
                    source.name() + " has over " + MAX_ENTRIES + " entries", "extract the backup from it");
        }
    }
}
