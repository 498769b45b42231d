/**
 * Snapshots and the AOF on disk. {@link dev.thaw.persistence.StartupFiles} decides what a server starts from, and
 * {@link dev.thaw.persistence.Persistence} takes over from there, on the keyspace's thread. Every write goes through
 * {@link dev.thaw.platform.Disk}.
 */
@NullMarked
package dev.thaw.persistence;

import org.jspecify.annotations.NullMarked;
