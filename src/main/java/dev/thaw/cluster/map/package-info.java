/** The map of a cluster, which says who owns each slot and who follows whom, and what nodes say about it. All of it is immutable. */
@NullMarked
package dev.thaw.cluster.map;

import org.jspecify.annotations.NullMarked;
