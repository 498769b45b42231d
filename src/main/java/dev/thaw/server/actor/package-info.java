/**
 * The actors, which are thin shells over the engine and the snapshot reader, and the system that they run in. Begin
 * with {@link dev.thaw.server.actor.KeyspaceActor}. No package before this one uses Pekko.
 */
@NullMarked
package dev.thaw.server.actor;

import org.jspecify.annotations.NullMarked;
