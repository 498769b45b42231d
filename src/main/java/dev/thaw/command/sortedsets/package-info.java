/** Commands on sorted sets. */
@NullMarked
package dev.thaw.command.sortedsets;

import org.jspecify.annotations.NullMarked;
