/**
 * What commands did, as the commands that the AOF and replicas are given. Begin with
 * {@link dev.thaw.propagation.Effects}. Knows neither of those two.
 */
@NullMarked
package dev.thaw.propagation;

import org.jspecify.annotations.NullMarked;
