/** Commands that work on keys of any type, and on their deadlines. */
@NullMarked
package dev.thaw.family.data.generic;

import org.jspecify.annotations.NullMarked;
