/** Commands that run other commands together, with nothing in between. */
@NullMarked
package dev.thaw.command.transactions;

import org.jspecify.annotations.NullMarked;
