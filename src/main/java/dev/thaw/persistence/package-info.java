/**
 * Snapshots and the append-only log on disk. {@link dev.thaw.persistence.StartupFiles} decides what a server starts from, and
 * {@link dev.thaw.persistence.DiskPersistence} takes over from there, on the keyspace's thread. Every write goes through
 * {@link dev.thaw.platform.Disk}.
 */
@NullMarked
package dev.thaw.persistence;

import org.jspecify.annotations.NullMarked;
