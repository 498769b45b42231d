/** Both ends of replication, without sockets or threads: the replication stream and backlog, and the state of replicas and of the primary. */
@NullMarked
package dev.thaw.replication;

import org.jspecify.annotations.NullMarked;
