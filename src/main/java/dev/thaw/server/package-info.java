/**
 * Sockets, actors and threads: thin shells over the engine and the snapshot reader. Begin with
 * {@link dev.thaw.server.Server}. Pekko appears here and in no package that this one uses.
 */
@NullMarked
package dev.thaw.server;

import org.jspecify.annotations.NullMarked;
