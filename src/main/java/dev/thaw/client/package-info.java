/**
 * The clients of a server and the state of each. Begin with {@link dev.thaw.client.Client}. Nothing here knows
 * what any command does.
 */
@NullMarked
package dev.thaw.client;

import org.jspecify.annotations.NullMarked;
