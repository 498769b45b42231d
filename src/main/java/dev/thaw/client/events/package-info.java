/**
 * All that clients must hear when a key changes or a command runs: WATCH, blocked clients, notifications, pub/sub,
 * tracking and MONITOR. {@link dev.thaw.client.events.Events} hears the keyspace and tells the rest.
 */
@NullMarked
package dev.thaw.client.events;

import org.jspecify.annotations.NullMarked;
