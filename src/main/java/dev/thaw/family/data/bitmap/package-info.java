/** Commands that take a string as a row of bits, the highest bit of its first byte first. */
@NullMarked
package dev.thaw.family.data.bitmap;

import org.jspecify.annotations.NullMarked;
