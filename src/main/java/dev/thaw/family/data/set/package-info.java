/** Commands on sets. */
@NullMarked
package dev.thaw.family.data.set;

import org.jspecify.annotations.NullMarked;
