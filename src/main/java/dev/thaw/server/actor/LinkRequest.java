package dev.thaw.server.actor;

import dev.thaw.client.Connection;
import dev.thaw.engine.LoadId;
import dev.thaw.replication.PrimaryState;
import dev.thaw.replication.ReplicationOffset;
import org.apache.pekko.actor.typed.ActorRef;

/** What a replica's link tells the keyspace, in the order of one attempt to sync. */
public sealed interface LinkRequest {
    /** Asks for the settings and the offset with which to connect. */
    record PrepareSync(ActorRef<PrimaryState.SyncRequest> replyTo) implements LinkRequest {}

    /** The target of a failover has answered PSYNC FAILOVER with an error. */
    record HandOverRefused() implements LinkRequest {}

    /** The primary has answered PSYNC with a full sync. */
    record BeginTransfer() implements LinkRequest {}

    /** How many bytes the connection has received so far, for INFO. */
    record Transferred(long bytes) implements LinkRequest {}

    /** Begins a load of the primary's snapshot, which was taken at this offset. The present data is served meanwhile. */
    record BeginSnapshotLoad(LoadId load, ReplicationOffset position) implements LinkRequest {}

    /** Makes the connection's requests the replication stream. The reply is false if the data has been replaced since. */
    record Attach(Connection connection, String replicationId, ActorRef<Boolean> replyTo) implements LinkRequest {}

    /** The attempt has ended. */
    record Detach() implements LinkRequest {}
}
