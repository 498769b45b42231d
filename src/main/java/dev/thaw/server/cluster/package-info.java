/** A node's way to the others: a second, disposable actor system with Pekko Cluster, the replicated map and the coordinator. Only a node that has seeds loads any of it. */
@NullMarked
package dev.thaw.server.cluster;

import org.jspecify.annotations.NullMarked;
