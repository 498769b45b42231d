/** Commands that take a string as a row of bits, the highest bit of its first byte first. */
@NullMarked
package dev.thaw.command.bitmaps;

import org.jspecify.annotations.NullMarked;
