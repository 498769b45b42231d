/**
 * All that must follow when a key changes or a command runs: watches, blocked clients, notifications, clients' caches,
 * monitors and the log of effects. {@link dev.thaw.command.events.Events} hears the keyspace and tells the rest.
 */
@NullMarked
package dev.thaw.command.events;

import org.jspecify.annotations.NullMarked;
