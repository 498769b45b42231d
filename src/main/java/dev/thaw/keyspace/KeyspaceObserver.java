package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.ExpiringMembers;
import java.util.List;

/** Hears of everything that happens to keys. */
public interface KeyspaceObserver {
    /** Called after a key has changed. */
    void changed(Database db, Bytes key, KeyEvent event);

    /** Called when members of a hash or set have expired, before {@link #changed} announces it. */
    void membersExpired(Database db, Bytes key, ExpiringMembers value, List<Bytes> members);

    /** Called both before and after a database's whole contents are replaced. */
    void mayHaveChanged(Database db);
}
