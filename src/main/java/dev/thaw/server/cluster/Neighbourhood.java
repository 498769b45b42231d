package dev.thaw.server.cluster;

import dev.thaw.cluster.control.NodeStore;
import dev.thaw.config.Address;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a node gets from a cluster that lives in its own JVM.
 *
 * @param store the node's, if it has no directory. It outlasts a restart
 * @param contact the cluster port of a node that is a member now, or this node's own if it is to found the cluster
 */
public record Neighbourhood(NodeStore store, Supplier<Optional<Address>> contact) {}
