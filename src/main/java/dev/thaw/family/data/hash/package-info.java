/** Commands on hashes and the deadlines of their fields. */
@NullMarked
package dev.thaw.family.data.hash;

import org.jspecify.annotations.NullMarked;
