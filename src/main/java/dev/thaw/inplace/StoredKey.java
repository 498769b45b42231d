package dev.thaw.inplace;

import static java.util.Objects.requireNonNull;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.Location;
import dev.thaw.rdb.RecordCursor;
import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.value.Value;
import java.io.IOException;

/** A key whose value lies in a file. Reading that throws {@link UnreadableKeyException} if it cannot be done. */
public final class StoredKey {
    private final ReferencePage page;
    private final int ordinal;
    private final RecordHead head;

    StoredKey(ReferencePage page, int ordinal, RecordHead head) {
        this.page = page;
        this.ordinal = ordinal;
        this.head = head;
    }

    /** The key's number in its {@link KeyIndex}. */
    public int ordinal() {
        return ordinal;
    }

    public RecordHead head() {
        return head;
    }

    public Location location() {
        return page.file().at(page.offset(position()));
    }

    /** A new value, checked as a load would check it. */
    public Value decode() {
        try {
            return cursor().value(head, page.checksum(position()), page.hasFields(position()));
        } catch (IOException changed) {
            throw page.file().unreadable(changed);
        } catch (MalformedDataException damage) {
            throw new UnreadableKeyException(SnapshotException.damaged(
                    location(), head.key(), requireNonNull(damage.getMessage()), "other keys can still be read"));
        }
    }

    /** Whether the value's bytes can go into another snapshot as they are. */
    public boolean isPortable() {
        return !page.hasFields(position()) && cursor().isPortable(head);
    }

    /** Shows a tap the bytes of a portable value. They are known to be right only once this has returned. */
    public void copyValue(ByteSource.Tap tap) {
        try {
            cursor().pass(head, page.checksum(position()), false, tap);
        } catch (IOException changed) {
            throw page.file().unreadable(changed);
        }
    }

    private int position() {
        return ordinal % ReferencePage.CAPACITY;
    }

    private RecordCursor cursor() {
        return page.file().cursor();
    }
}
