/** Commands that work on keys of any type, and on their deadlines. */
@NullMarked
package dev.thaw.command.keys;

import org.jspecify.annotations.NullMarked;
