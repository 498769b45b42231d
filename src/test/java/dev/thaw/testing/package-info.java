/** What the tests share: a client, servers to talk to, a clock to move, and snapshots built byte by byte. */
@NullMarked
package dev.thaw.testing;

import org.jspecify.annotations.NullMarked;
