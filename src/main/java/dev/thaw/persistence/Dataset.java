package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandTable;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.writer.RdbAuxData;
import java.util.List;
import java.util.Map;

/** What persistence needs of the server beyond its keys. The engine implements it. */
public interface Dataset {
    /** What a snapshot holds besides the keys: these aux fields, the scripts, the functions and modules' data. */
    RdbAuxData auxData(Map<String, Object> fields);

    long usedMemory();

    /** Puts what was loaded in the place of all present data. */
    void replace(KeyspaceLoad load, Metadata metadata);

    CommandTable commands();

    /** Runs a command of the AOF, leaving no records. It throws what the handler throws. */
    void replay(Client client, Command command, List<Bytes> words);

    boolean isReplica();

    /** Whether a script is under way, whose changes have yet to reach the AOF. */
    boolean isInsideScript();
}
