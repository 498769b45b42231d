/**
 * The API for declaring and writing a command. A {@link dev.thaw.command.Command} is the one declaration that
 * dispatch, COMMAND, the ACL and the manual read, and a {@link dev.thaw.command.Call} is all that its handler is
 * given. Knows no command, client or engine.
 */
@NullMarked
package dev.thaw.command;

import org.jspecify.annotations.NullMarked;
