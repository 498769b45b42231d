/**
 * Wires a server together, starts it and stops it. Begin with {@link dev.thaw.server.Server}.
 */
@NullMarked
package dev.thaw.server;

import org.jspecify.annotations.NullMarked;
