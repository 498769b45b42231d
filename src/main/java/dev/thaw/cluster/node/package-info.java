/** A server's part in a cluster, on the keyspace's thread: routing by slot, its role, and slots that move. It has no sockets. */
@NullMarked
package dev.thaw.cluster.node;

import org.jspecify.annotations.NullMarked;
