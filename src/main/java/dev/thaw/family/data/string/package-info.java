/** Commands on strings. */
@NullMarked
package dev.thaw.family.data.string;

import org.jspecify.annotations.NullMarked;
