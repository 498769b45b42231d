/** Work on snapshots with no server: check, info, export, convert and diff. Each reads its input through a {@link dev.thaw.tools.SnapshotScan}. */
@NullMarked
package dev.thaw.tools;

import org.jspecify.annotations.NullMarked;
