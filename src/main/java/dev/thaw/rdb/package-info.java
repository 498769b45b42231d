/**
 * Reads RDB snapshots. Begin with {@link dev.thaw.rdb.Snapshot}; an instance belongs to one thread. Works on byte
 * streams and values alone, so that anything can use it without a keyspace or Pekko.
 */
@NullMarked
package dev.thaw.rdb;

import org.jspecify.annotations.NullMarked;
