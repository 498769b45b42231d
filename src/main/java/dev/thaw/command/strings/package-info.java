/** Commands on strings. */
@NullMarked
package dev.thaw.command.strings;

import org.jspecify.annotations.NullMarked;
