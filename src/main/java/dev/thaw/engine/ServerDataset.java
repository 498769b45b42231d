package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandTable;
import dev.thaw.keyspace.KeyspaceLoad;
import dev.thaw.persistence.Dataset;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.writer.RdbAuxData;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.scripting.Scripts;
import java.util.List;
import java.util.Map;

/** Shows persistence the little of the server that it needs. */
record ServerDataset(ServerState server) implements Dataset {
    @Override
    public RdbAuxData auxData(Map<String, Object> fields) {
        Scripts scripts = server.scripts();
        return new RdbAuxData(
                fields, scripts.cache().lastingSources(), scripts.libraries().sources(), server.moduleData());
    }

    @Override
    public long usedMemory() {
        return server.usedMemory();
    }

    @Override
    public void replace(KeyspaceLoad load, Metadata metadata) {
        server.adopt(load, metadata);
    }

    @Override
    public CommandTable commands() {
        return server.commands();
    }

    @Override
    public void replay(Client client, Command command, List<Bytes> words) {
        server.dispatcher().replay(client, command, words, ReplyWriter.discarding());
    }

    @Override
    public boolean isReplica() {
        return server.replication().isReplica();
    }

    @Override
    public boolean isInsideScript() {
        return server.runningScript().isPresent();
    }
}
