/** Commands on lists. */
@NullMarked
package dev.thaw.command.lists;

import org.jspecify.annotations.NullMarked;
