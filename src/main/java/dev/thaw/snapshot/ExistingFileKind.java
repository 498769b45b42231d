package dev.thaw.snapshot;

import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.ThawFields;
import java.nio.file.Files;
import java.nio.file.Path;

/** The kind of file that a save would overwrite, which decides how much care replacing it takes. */
public enum ExistingFileKind {
    NOTHING,
    THAW,

    /** A plain file of another server's, or something unreadable. */
    OTHER,

    /** Compressed, an archive, a captured full sync, or a Dragonfly set of shards: a form that Thaw does not write. */
    PACKAGED;

    public static ExistingFileKind of(Path file) {
        if (ShardSet.isNameOfMember(file) || (Files.exists(file) && !Files.isRegularFile(file))) {
            return PACKAGED;
        }
        try {
            SnapshotSource source = SnapshotSource.of(file);
            SourceForm form = SourceForm.of(source);
            if (form.isArchive() || form.wrapped()) {
                return PACKAGED;
            }
            Metadata fields = SnapshotFile.leadingFieldsOf(source);
            return fields.isWrapped()
                    ? PACKAGED
                    : fields.text(ThawFields.VERSION).isPresent() ? THAW : OTHER;
        } catch (SnapshotException unreadable) {
            return Files.notExists(file) ? NOTHING : OTHER;
        }
    }
}
