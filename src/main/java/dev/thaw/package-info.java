/**
 * Thaw inside a JVM: begin with {@link dev.thaw.Thaw}, or with {@link dev.thaw.SnapshotReader} for a snapshot alone.
 * Only this package and {@code dev.thaw.junit} are public API.
 */
@NullMarked
package dev.thaw;

import org.jspecify.annotations.NullMarked;
