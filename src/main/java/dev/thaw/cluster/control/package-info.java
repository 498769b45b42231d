/** How the nodes come to agree on the map, and what the coordinator makes of failures and requests. It knows no Pekko and no sockets. */
@NullMarked
package dev.thaw.cluster.control;

import org.jspecify.annotations.NullMarked;
