/**
 * A replica's link to its primary: the handshake, the snapshot and the stream. Begin with
 * {@link dev.thaw.server.replica.PrimaryLink}.
 */
@NullMarked
package dev.thaw.server.replica;

import org.jspecify.annotations.NullMarked;
