/** Both ends of replication, without sockets or threads: the stream and its backlog, the replicas, and the primary. */
@NullMarked
package dev.thaw.replication;

import org.jspecify.annotations.NullMarked;
