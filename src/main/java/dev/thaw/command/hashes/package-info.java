/** Commands on hashes and the deadlines of their fields. */
@NullMarked
package dev.thaw.command.hashes;

import org.jspecify.annotations.NullMarked;
