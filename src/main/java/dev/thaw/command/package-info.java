/**
 * Runs commands. {@link dev.thaw.command.Engine} is the way in; a {@link dev.thaw.command.Command} declares one command,
 * and each family of them has a subpackage. Plain Java on one thread: only {@link dev.thaw.command.Connection} is
 * shared with another.
 */
@NullMarked
package dev.thaw.command;

import org.jspecify.annotations.NullMarked;
