/**
 * Writes snapshots and DUMP payloads, in the oldest version of Redis's format that holds the data. Begin with
 * {@link dev.thaw.rdb.writer.SnapshotEncoder}. It makes bytes, and knows neither files nor the keyspace.
 */
@NullMarked
package dev.thaw.rdb.writer;

import org.jspecify.annotations.NullMarked;
