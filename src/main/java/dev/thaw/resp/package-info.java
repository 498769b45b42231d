/**
 * The Redis protocol. {@link dev.thaw.resp.RequestParser} turns bytes into requests, and a
 * {@link dev.thaw.resp.ReplyWriter} takes replies without the caller knowing RESP2 from RESP3. No sockets here.
 */
@NullMarked
package dev.thaw.resp;

import org.jspecify.annotations.NullMarked;
