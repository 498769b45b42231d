/** The list of every family of commands. It stands apart so that the engine depends on no family. */
@NullMarked
package dev.thaw.family;

import org.jspecify.annotations.NullMarked;
