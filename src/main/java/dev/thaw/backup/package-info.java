/**
 * The one way in for a backup in any form: snapshots, AOFs, data directories, shards and archives. Begin with
 * {@link dev.thaw.backup.Backup}. It uses the engine to replay an AOF, but no Pekko, so that the tools can use it too.
 */
@NullMarked
package dev.thaw.backup;

import org.jspecify.annotations.NullMarked;
