/**
 * The listening ports and their connections: RESP framing, TLS, metrics and the selector thread. Begin with
 * {@link dev.thaw.server.net.Listeners}.
 */
@NullMarked
package dev.thaw.server.net;

import org.jspecify.annotations.NullMarked;
