package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.SnapshotException;
import java.io.InputStream;

/**
 * What a source holds, as far as its first few thousand bytes tell once any compression is off.
 *
 * @param wrapped whether anything had to be taken off, so that offsets in the content are not those in the source
 */
public record SourceForm(DecodedInput.Kind kind, Bytes start, boolean wrapped) {
    public static SourceForm of(SnapshotSource source) throws SnapshotException {
        return Reading.of(source.name(), () -> {
            try (InputStream in = source.preview()) {
                DecodedInput content = DecodedInput.preview(source.name(), new CountingInput(in), source.size());
                return new SourceForm(content.kind(), content.start(), content.wrapped());
            }
        });
    }

    public boolean isArchive() {
        return kind == DecodedInput.Kind.TAR || kind == DecodedInput.Kind.ZIP;
    }
}
