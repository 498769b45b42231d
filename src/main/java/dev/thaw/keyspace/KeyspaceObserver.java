package dev.thaw.keyspace;

import dev.thaw.bytes.Bytes;
import dev.thaw.value.ExpiringMembers;
import java.util.List;

/** Hears of everything that happens to keys. */
public interface KeyspaceObserver {
    /** Comes after the event. */
    void changed(Database db, Bytes key, KeyEvent event);

    /** Comes before the event that announces it. */
    void membersExpired(Database db, Bytes key, ExpiringMembers value, List<Bytes> members);

    /** Comes both before and after a database's whole contents are replaced. */
    void mayHaveChanged(Database db);
}
