/** Commands on sets. */
@NullMarked
package dev.thaw.command.sets;

import org.jspecify.annotations.NullMarked;
