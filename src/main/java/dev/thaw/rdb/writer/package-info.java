/**
 * Writes snapshots and DUMP payloads, in the oldest version of Redis's format that holds the data. Begin with
 * {@link dev.thaw.rdb.writer.SnapshotEncoder}. It opens no files, and knows no keyspace.
 */
@NullMarked
package dev.thaw.rdb.writer;

import org.jspecify.annotations.NullMarked;
