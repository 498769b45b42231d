/**
 * A replica's link to its primary: the handshake, the snapshot of a full sync and the replication stream. Begin with
 * {@link dev.thaw.server.replica.PrimaryLinkActor}. It reaches the data only through messages to the keyspace actor.
 */
@NullMarked
package dev.thaw.server.replica;

import org.jspecify.annotations.NullMarked;
