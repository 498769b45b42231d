/**
 * Takes requests to their replies, and ties the services together. Begin with {@link dev.thaw.engine.Engine}. Plain
 * Java on one thread at a time, with no sockets and no Pekko. Knows no family of commands.
 */
@NullMarked
package dev.thaw.engine;

import org.jspecify.annotations.NullMarked;
