/** Commands on streams and their consumer groups. */
@NullMarked
package dev.thaw.command.streams;

import org.jspecify.annotations.NullMarked;
