/**
 * Where a snapshot's bytes come from: files, streams, compression and shard sets. Begin with
 * {@link dev.thaw.snapshot.Snapshot}; an instance belongs to one thread. Needs no keyspace and no Pekko, so that the
 * server and the tools can both use it.
 */
@NullMarked
package dev.thaw.snapshot;

import org.jspecify.annotations.NullMarked;
